"""The identity of a post, and of a field in the frame of a post."""

from typing import NamedTuple, NewType

from stelknop.station.model import Post

PostName = NewType("PostName", str)


class FieldId(NamedTuple):
    """One field in the whole station. Each post numbers its own fields from 1, from the operator's left."""

    post: PostName
    number: int


def post_name(post: Post) -> PostName:
    return PostName(post.name)
