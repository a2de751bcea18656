"""Finding a list in a file: its sheet or layer, its chosen rows and its columns."""

from reliefplan.language import _, listing, ngettext
from reliefplan.readers.cells import Sheet
from reliefplan.readers.findings import Finding, Question, as_argument, quoted
from reliefplan.readers.formats.gis.layer_sheets import ALL_LAYERS
from reliefplan.readers.formats.sheets_of_file import open_sheets, sheets_to_try
from reliefplan.readers.options import SITES, Choices, ListKind, ReadOptions, as_list
from reliefplan.readers.places.column_roles import assign_roles
from reliefplan.readers.places.headings import HeadedSheet, find_headings
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.several_tables import all_sheets, with_tables_below
from reliefplan.readers.rows.chosen_rows import narrowed, unmet_condition
from reliefplan.readers.source import Source
from reliefplan.readers.vocabulary.heading_roles import EXACT


def lay_out(source: Source, kind: ListKind, options: ReadOptions) -> Layout:
    sheets, findings = open_sheets(source, options.encoding, kind.most)
    chosen: Choices = getattr(options, kind.columns_option)
    where: Choices = getattr(options, kind.where_option)
    names = [sheet.name for sheet in sheets if sheet.name]
    wanted = getattr(options, kind.sheet_option)
    if len(sheets) > 1 and ALL_LAYERS not in map(str.lower, names) and not sheets[0].is_layer:
        names.append(ALL_LAYERS)
        if (wanted or "").lower() == ALL_LAYERS:
            each_sheet = [_layout(source.name, kind, names, each, chosen, {}) for each in sheets]
            together, doubts = _together(each_sheet, chosen)
            sheets, findings = [together], [*findings, *doubts]
    layouts = [
        _layout(source.name, kind, names, sheet, chosen, where)
        for sheet in sheets_to_try(source.name, sheets, wanted, kind.sheet_option)
    ]
    best = max(layouts, key=lambda layout: _merit(layout, chosen))
    best.findings[:0] = findings
    if best.table.sheet.is_layer:
        _mention_other_layers(best, layouts)
    elif rivals := [each for each in layouts if each is not best and _is_rival(each, best)]:
        message = _(
            "Only sheet {sheet} of {file} was read. A list is also on {others}.",
            sheet=quoted(best.table.sheet.name),
            file=source.name,
            others=_names(rivals),
        )
        example = f"NAME|{ALL_LAYERS}" if names[-1] == ALL_LAYERS else "NAME"
        best.findings.append(Finding(message, kind.sheet_option, example))
    if hidden_rows := best.table.sheet.hidden_rows:
        message = ngettext(
            "{file} has {count} hidden or filtered row, which was read too.",
            "{file} has {count} hidden or filtered rows, which were read too.",
            hidden_rows,
            file=source.name,
        )
        best.findings.append(Finding(message))
    for role, headings in chosen.items():
        for heading in as_list(headings):
            if heading and best.table.find(heading) is None:
                raise Question(best.missing_column(heading), kind.columns_option, f"{role}=HEADING")
    if question := unmet_condition(best, where):
        best.questions.append(question)
    return best


def _together(layouts: list[Layout], chosen: Choices) -> tuple[Sheet, list[Finding]]:
    """Return all the sheets as one, under the headings of the first that is as good as any."""
    model = max(layouts, key=lambda layout: _merit(layout, chosen)[:-1])
    sheet, passed_over = all_sheets(model, layouts)
    if not passed_over:
        return sheet, []
    message = _(
        "In {file}, these sheets are hidden or hold no such list, and were not read: {sheets}."
    )
    return sheet, [Finding(message.format(file=model.file, sheets=_names(passed_over)))]


def _layout(
    file: str, kind: ListKind, names: list[str], sheet: Sheet, chosen: Choices, where: Choices
) -> Layout:
    whole = find_headings(sheet, [each for role in chosen for each in as_list(chosen[role])])

    def with_roles(part: HeadedSheet) -> Layout:
        layout = Layout(file, kind, names, part, part, {})
        assign_roles(layout, {r: c for r, c in chosen.items() if _are_in(part, as_list(c))})
        return layout

    whole, findings = with_tables_below(whole, with_roles)
    conditions = conditions_on(whole, where)
    table = narrowed(whole, conditions)
    layout = Layout(file, kind, names, whole, table if table.body else whole, conditions)
    layout.findings.extend(findings)
    if sheet.is_typed:
        layout.columns.update({role: whole.titles.index(role) for role in kind.typed_roles})
    else:
        assign_roles(layout, chosen)
    return layout


def _are_in(table: HeadedSheet, headings: list[str]) -> bool:
    return all(table.find(heading) is not None for heading in headings if heading)


def conditions_on(table: HeadedSheet, where: Choices) -> dict[int, list[str]]:
    conditions: dict[int, list[str]] = {}
    for heading, values in where.items():
        if (column := table.find(heading)) is not None and as_list(values):
            conditions.setdefault(column, []).extend(as_list(values))
    return conditions


def _names(layouts: list[Layout]) -> str:
    return listing((quoted(layout.table.sheet.name) for layout in layouts), most=30)


def _mention_other_layers(best: Layout, layouts: list[Layout]) -> None:
    """Ask which layer, unless only one can be this kind of list."""
    others = [each for each in layouts if each is not best and each.has_positions]
    fitting = [each for each in layouts if not _is_the_other_list(each)]
    rivals = [
        each for each in fitting if each is not best and each.has_positions >= best.has_positions
    ]
    example = as_argument(best.table.sheet.name)
    if rivals or (others and best not in fitting):
        message = _("{file} has several layers: {layers}. Choose one.")
        text = message.format(file=best.file, layers=_names(layouts))
        best.questions.append(Question(text, best.kind.sheet_option, example))
    elif others:
        message = _(
            "Only layer {layer} of {file} was read. Places are also in {others}.",
            layer=quoted(best.table.sheet.name),
            file=best.file,
            others=_names(others),
        )
        best.findings.append(Finding(message, best.kind.sheet_option, "NAME"))


def _has_sizes(layout: Layout) -> bool:
    return bool({layout.kind.size_role, "households"} & {*layout.columns, *layout.undecided})


def _is_the_other_list(layout: Layout) -> bool:
    """One workbook may hold both the villages and the sites."""
    counts_people = any(ranks.get("population", 0) >= EXACT for ranks in layout.table.ranks)
    return counts_people if layout.kind is SITES else not _has_sizes(layout)


def _is_rival(layout: Layout, best: Layout) -> bool:
    as_full = _has_sizes(layout) >= _has_sizes(best) and layout.has_positions >= best.has_positions
    return as_full and bool(layout.whole.body)


def _merit(layout: Layout, chosen: Choices) -> tuple[int, ...]:
    """A pivot table has sizes but no positions, and fewer rows than the list that it sums."""
    return (
        len(chosen.keys() & layout.columns.keys()),
        len(layout.where),
        layout.has_positions and not _is_the_other_list(layout),
        _has_sizes(layout) + layout.has_positions,
        bool(layout.whole.body),
        not layout.table.sheet.hidden,
        bool(layout.columns.keys() & {"id", "name"}),
        len(layout.whole.body),
    )
