"""Seeded property tests: what is written is what is read, and nothing else is a number."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliefplan.readers.values.degrees import parse_angle, split_position
from reliefplan.readers.values.numbers import NumberColumn, parse_number

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=250)
styles = st.sampled_from(
    [
        (mark, group)
        for mark in ".,"
        for group in ("", " ", "\u00a0", "\u202f", "'", ".", ",")
        if group != mark
    ]
)
noise = st.text("0123456789.,;-+ e°'\"NSEWO:()d٣²\u00a0", max_size=24) | st.text(max_size=12)


def written(value, decimals, style):
    mark, group = style
    return f"{value:,.{decimals}f}".translate({ord(","): group, ord("."): mark})


@seeded
@given(st.floats(-1e12, 1e12), st.integers(0, 6), styles)
def test_a_number_is_read_as_it_was_written(value, decimals, style):
    assert parse_number(written(value, decimals, style), style[0]) == round(value, decimals)


@seeded
@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=8), st.integers(0, 4), styles)
def test_a_column_is_read_rightly_or_not_at_all(values, decimals, style):
    cells = [written(value, decimals, style) for value in values]
    column = NumberColumn.of(cells)
    mark = column.mark_of_amounts(None)
    if mark or not column.doubtful:
        assert [column.values(mark)[cell] for cell in cells] == [round(v, decimals) for v in values]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        ".",
        "1,2,3",
        "12 34",
        "1.240.5",
        "1_000",
        "inf",
        "nan",
        "1e999",
        "0x10",
        "2²",
        "10-20",
        "5%",
    ],
)
def test_near_numbers_are_refused(text):
    assert parse_number(text, ".") is None and parse_number(text, ",") is None


def test_indian_groups():
    assert parse_number("12,34,567", ".") == 1_234_567


@seeded
@given(noise)
def test_any_text_gives_a_finite_number_or_none(text):
    angle, pair = parse_angle(text), split_position(text)
    for value in parse_number(text, "."), parse_number(text, ","), angle and angle.degrees:
        assert value is None or math.isfinite(value)
    assert pair is None or len(pair) == 2


FORMS = [
    "{d}°{m}'{s}\"",
    "{d}° {m}′ {s}″ ",
    "{d}º{m}’{s}’’",
    "{d} {m} {s} ",
    "{d}:{m}:{s}",
    "{d}d{m}m{s}s ",
]


@st.composite
def angles(draw, sides):
    """Draw a text and the degrees that it stands for."""
    d, m, s = draw(st.integers(0, 89)), draw(st.integers(0, 59)), draw(st.integers(0, 599)) / 10
    side, mark = draw(st.sampled_from(sides)), draw(st.sampled_from(".,"))
    text = draw(st.sampled_from(FORMS)).format(d=d, m=f"{m:02}", s=str(s).replace(".", mark))
    return text + side, (d + m / 60 + s / 3600) * (-1 if side in "SWO" else 1)


@seeded
@given(angles("NSEWO"))
def test_degrees_minutes_and_seconds(angle):
    text, degrees = angle
    for form in text, f"{text[-1]} {text[:-1]}", "-" * (text[-1] in "SWO") + text[:-1]:
        assert parse_angle(form).degrees == pytest.approx(degrees, abs=1e-12)


@seeded
@given(angles("NS"), angles("EWO"), st.sampled_from([" ", ", ", ";", " / "]))
def test_two_angles_in_one_cell(latitude, longitude, between):
    pair = split_position(latitude[0] + between + longitude[0])
    assert [parse_angle(part).degrees for part in pair] == pytest.approx(
        [latitude[1], longitude[1]]
    )


@seeded
@given(st.floats(-90, 90), st.floats(-180, 180), st.integers(1, 7), st.sampled_from(".,"))
def test_two_decimals_in_one_cell(latitude, longitude, decimals, mark):
    a, b = (written(value, decimals, (mark, "")) for value in (latitude, longitude))
    forms = [f"{a} {b}", f"{a}, {b}", f"({a}; {b})", f"{a} {b} 41.0 4.8", f"POINT ({b} {a})"]
    for form in forms + [f"{a},{b}"] * (mark == "."):
        found = [parse_angle(part).degrees for part in split_position(form)]
        assert found == [round(latitude, decimals), round(longitude, decimals)]


@pytest.mark.parametrize(
    "text",
    ["14°61'", "14°30'61\"", "14.5°30'", "-14.8 N", "N14S", "14.48.45", "294 215", "14,8125,3"],
)
def test_near_angles_are_refused(text):
    assert parse_angle(text) is None


@pytest.mark.parametrize("text", ["14,81", "14.81", "14 48 45", "14°48.5' 3", "14 48 16 54"])
def test_one_angle_is_not_taken_for_two(text):
    assert split_position(text) is None
