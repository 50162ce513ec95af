"""The names under which a scenario can ask about things that are no part of a circuit."""


def route(name: str) -> str:
    return f"route {name}"


def lever(signal: str) -> str:
    return f"lever {signal}"


def colour(venster: str) -> str:
    return f"colour {venster}"


def train(course: str) -> str:
    return f"train {course}"


def track(name: str) -> str:
    return f"track {name}"


def block(line: str, *, inward: bool) -> str:
    return f"block from {line}" if inward else f"block to {line}"


def automatic_signal(name: str) -> str:
    return f"signal {name}"


def code(section: str) -> str:
    return f"code {section}"


def head(course: str) -> str:
    return f"head {course}"


def cab(course: str) -> str:
    return f"cab {course}"


def speed(course: str) -> str:
    return f"speed {course}"
