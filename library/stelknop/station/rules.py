"""What the findings about a file's form mean, by rule id."""

INPUT_RULES: dict[str, str] = {
    "IN1": "A file is readable text in UTF-8, UTF-16, UTF-32 or Windows-1252.",
    "IN2": "A file stays within the limits on size, nesting, aliases, elements and faults.",
    "IN3": "A station file is one YAML document, indented with spaces, and is not empty.",
    "IN4": "A key stands once in its mapping.",
    "IN5": "Every key is one that the format knows.",
    "IN6": "Every key that has no default is given.",
    "IN7": "A value is of the kind that its key takes.",
    "IN8": "A position is in kilometres, with a decimal point or a quoted decimal comma.",
    "IN9": "Kilometres rise, or fall, from left to right in the whole file, so there is no reversing loop.",
    "IN10": "A name is unique among its kind, apart from the two ends of a double line.",
    "IN11": "A track or link has a line, buffer or branch at each end, and nowhere else.",
    "IN12": "Each point has exactly one branch, and each branch has its point.",
    "IN13": "A diamond stands on exactly two tracks or links, at one kilometre.",
    "IN14": "A double slip is two points: the first one's branch goes left, the second one's right.",
    "IN15": "Coupled points are worked and locked alike, and only what is worked by hand has a lock.",
    "IN16": "An entry under `lines` belongs to a line end on a track.",
    "IN17": "An entry under `accept` accepts a warning that the station has.",
}

# Faults of a run, for which the station file is not to blame.
RUN_RULES: dict[str, str] = {
    "RN1": "A station's output can be written.",
    "RN2": "stelknop itself does not fail on a station.",
}
