"""The identity of a field in the frame of a post."""

from typing import NamedTuple

from stelknop.station.posts import PostName


class FieldId(NamedTuple):
    """One field in the whole station. Each post numbers its own fields from 1, from the operator's left."""

    post: PostName
    number: int
