"""Surveys put groups or numbers before a question: "hh_info/population", "1.3.c Site open?"."""

import re
from collections import Counter

from reliefplan.readers.vocabulary import completed, mentions, says, words_of
from reliefplan.readers.vocabulary.heading_roles import ANY_DISTRICT

_CODE_WORD = r"[a-z]|[ivx]{2,4}|\d+|section|sec|part|question|<form_prefix>"
_SHAPEFILE_LETTERS = 10
_SURVEY_COLUMNS = re.compile(
    r"_uuid|_submission_time|_index|KEY|SubmissionDate|ReviewState|(meta[-/:])?instanceID"
)
# Such as "1.2.a", "1.2.d.4", "3)", "B.2" and "Q12_", which can be nothing else.
_QUESTION_NUMBER = re.compile(
    r"""\(?(?: (?:[A-Z]\.?)?\d{1,2}[a-z]?(?:\.\d{1,2}(?:[a-z](?![a-z]))? | \.[a-z](?![a-z]))+
        | [A-Z]?\d{1,3}[a-z]?(?=[.):])
        | [A-Z]\.\d{1,2}
        | (?:s\d{1,2}_?)?q[ _.]?\d{1,3}(?:_\d{1,2})*(?:[a-z](?![a-z]))?
    )[-\s._):]*(?=[^\W\d_]{2}|[¿XY])""",
    re.VERBOSE | re.IGNORECASE,
)
# Such as "B2_" and "3 ". On its own it may be an age, as in "U5 population" and "0-17 people".
_POSSIBLE_NUMBER = re.compile(
    r"(?![ufm]_?\d|\d+[-_]\d\d)(?:[A-Z][-_]?)?\d{1,3}(?:_\d)*[a-z]?[-\s_]+(?=[^\W\d_]{2})",
    re.IGNORECASE,
)


def without_groups(titles: list[str]) -> list[str]:
    """Return each heading's own question."""
    questions = _ungrouped(titles)
    numbered = [each for each in questions if _POSSIBLE_NUMBER.match(each)]
    # Nobody puts an age before a name or a position.
    is_numbered = any(mentions(f"<name>|<place>|<latitude>|{ANY_DISTRICT}", q) for q in numbered)

    def unnumbered(question: str) -> str:
        number = _QUESTION_NUMBER.match(question)
        if number is None and is_numbered:
            number = _POSSIBLE_NUMBER.match(question)
        return question[number.end() :] if number else question

    return [_uncut(unnumbered(question)) for question in questions]


def _uncut(heading: str) -> str:
    """Complete a count's heading that a shapefile cut to ten letters, such as "Total_Indi"."""
    *before, last = words_of(heading).split() or [""]
    is_cut = len(heading) == _SHAPEFILE_LETTERS and len(last) >= 3 and " " not in heading
    if is_cut and not says("<people>|<group>|<households>|<filler>", last):
        return " ".join([*before, word]) if (word := completed("cut_short", last)) else heading
    return heading


def without_prefixes(questions: list[str]) -> list[str]:
    """Return each question's words, less any code, and any first word that most of them share.

    This is too bold for counts, where "f" or "idp" narrows the meaning.
    """
    words = [words_of(question) for question in questions]
    firsts = Counter(each.split()[0] for each in words if " " in each)
    shared = [
        word
        for word, count in firsts.items()
        if count > max(2, len(words) / 2) and not says(f"{ANY_DISTRICT}|adm(in)?|<amenity>", word)
    ]
    bare = [each.split() for each in words]
    for each in bare:
        while len(each) > 1 and (each[0] in shared or says(_CODE_WORD, each[0])):
            del each[0]
    return [" ".join(each) for each in bare]


def _ungrouped(titles: list[str]) -> list[str]:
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
