"""KoboToolbox and ODK put a question's groups before it: "hh_info/population", "gps-Latitude"."""

import re
from collections import Counter

from reliefplan.readers.vocabulary import mentions, says
from reliefplan.readers.vocabulary.heading_roles import ANY_DISTRICT

_SURVEY_COLUMNS = re.compile(
    r"_uuid|_submission_time|_index|KEY|SubmissionDate|ReviewState|(meta[-/:])?instanceID"
)


def without_groups(titles: list[str]) -> list[str]:
    """Return each heading's own question."""
    is_survey = any(map(_SURVEY_COLUMNS.fullmatch, titles))
    splits = list(map(_split, titles))
    members = Counter(group for group, _question in splits)

    def question_of(title: str, group: str, question: str) -> str:
        # Elsewhere a slash may mean "per", and a hyphen may join two words.
        is_path = " " not in title and ("/" in title or "_" in group)
        if not group or not (is_survey or is_path or members[group] > 1):
            return title
        nearest = _split(group)[1]
        return f"{nearest} {question}" if _needs_its_group(question, nearest) else question

    return [question_of(title, *split) for title, split in zip(titles, splits, strict=True)]


def _split(title: str) -> tuple[str, str]:
    # A slash in brackets, as in "(yes/no)", is part of the question.
    marks = list(re.finditer(r"/(?![^(]*\))" if "/" in title or " " in title else "-", title))
    if not marks or not re.search(r"[^\W\d_]", title[marks[-1].end() :]):
        return "", title
    return title[: marks[-1].start()].strip(), title[marks[-1].end() :].strip()


def _needs_its_group(question: str, group: str) -> bool:
    if says("<name>|<code>|<status>", question):
        return mentions(f"{ANY_DISTRICT}|<person>|<place>", group)
    if says("(<filler> )?(<total>|<size>|<filler>|<estimate>)", question):
        return True
    if says("<latitude>|<longitude>|long", question) and says("<latitude>|<longitude>|long", group):
        return True
    counts = mentions("<people>|<households>", question)
    return counts and (says("<people>", group) or mentions("<subgroup>", group))
