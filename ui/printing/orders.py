"""Page one: the orders, their warnings and the lines to sign."""

from core.base.i18n import _, n_
from core.base.units import LINE_SPEED
from core.dispatch.alarms import all_warnings
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.dispatch_tables import heading_fields
from core.dispatch.forecast_words import outrun_warnings
from core.dispatch.sheet_words import (
    basis_notes,
    caveat_text,
    company_text,
    convoy_title,
    hand_note,
    totals,
    unattended_text,
)
from core.dispatch.visits import Visit
from core.dispatch.wording import (
    chance_text,
    margin_text,
    source_text,
    wind_margin_text,
)
from core.inputs.columns import FIRE, SETTING
from core.inputs.numbering import MAIN_STATION

from .columns import Badge, Row, fields, table
from .flow import Flow
from .slips import distance_figure

__all__ = ["add_orders"]

_MOST_WARNINGS = 10
"""On page one. Any more follow the orders, which they would otherwise push off it."""


def add_orders(flow: Flow, sheet: Sheet) -> None:
    scenario, first_page = sheet.scenario, flow.pages[0]
    signers = [(SETTING[k].heading, getattr(scenario, k)) for k in ("prepared_by", "approved_by")]
    foot = Flow(flow.area)
    foot.skip(8)
    foot.signatures([*signers, (_("Signature"), "")])
    flow.reserved = foot.y - flow.area.top()

    flow.text(flow.area.right(), sheet.title, 16, bold=True, anchor=1)
    flow.paragraph(_("Dispatch plan"), 16, bold=True)
    flow.rule(1.2)
    fields(flow, heading_fields(sheet))
    fields(flow, totals(sheet))
    flow.skip(8)
    if unattended := unattended_text(sheet):
        flow.alert(unattended)
    loud = [hand_note(sheet)] if sheet.lost else []
    for text in loud:
        flow.alert(text)
    if outrun := outrun_warnings(sheet.assessment, sheet.plan):
        flow.alert("\n".join(outrun), 10.5)
        loud.append(" ".join(outrun))  # as it stands among the warnings
    warnings = [f"• {warning}" for warning in all_warnings(sheet) if warning not in loud]
    further = warnings[_MOST_WARNINGS:]
    if further:
        more = n_(
            "{count} more warning follows the orders.",
            "{count} more warnings follow the orders.",
            len(further),
        )
        warnings[_MOST_WARNINGS:] = [more.format(count=len(further))]
    if warnings:
        flow.alert("\n".join(warnings), 9.5, heavy=False)
    (_joint_tables if sheet.joins else _visits)(flow, sheet)
    _key(flow, sheet)
    if further:
        flow.heading(_("Warnings"), 12)
        flow.paragraph("\n".join(further))
    _remarks(flow, sheet)

    # However long the orders run, they are signed on their first page.
    top = flow.y if len(flow.pages) == 1 else flow.area.bottom() - (foot.y - flow.area.top())
    first_page.append(foot.moved(0, top - flow.area.top()))
    if len(flow.pages) == 1:
        flow.skip(flow.reserved)
        flow.reserved = 0


def _outlook_headings(sheet: Sheet) -> list[str]:
    headings = [
        _("Expected out"),
        _("Spread ({unit})").format(unit=LINE_SPEED.shown.label),
        _("Margin"),
    ]
    if sheet.knows_a_chance:
        headings.append(_("Chance held"))
    if any(visit.thin for visit in sheet.visits):
        headings.append("")  # the column that marks a thin margin
    return headings


def _outlook(sheet: Sheet, visit: Visit) -> list[str]:
    margins = f"{margin_text(visit.margin)}\n{wind_margin_text(visit.wind_margin_ms)}"
    mark = _("OUTRUN") if sheet.plan.spells_over(visit.fire) else _("THIN")
    return [
        sheet.clock(visit.out_h),
        f"{_spread_figures(visit)}\n{source_text(visit.spread)}",
        _("{margin} once all are there").format(margin=margin_text(visit.margin))
        if visit.shorthanded
        else margins.replace(" ", "\xa0"),
        *([chance_text(visit.chance, "–")] if sheet.knows_a_chance else []),
        Badge(mark) if visit.thin else "",
    ]


def _spread_figures(visit: Visit) -> str:
    now, worst = map(LINE_SPEED.shown.from_stored, (visit.spread_now, visit.worst_spread))
    return f"{now:.2f}\n→\xa0{worst:.2f}" if worst > now + 0.005 else f"{now:.2f}"


def _unbroken(cell: str) -> str:
    return cell.replace(" ", "\xa0") if len(cell) <= 13 else cell


def _visits(flow: Flow, sheet: Sheet) -> None:
    headings = [_("Stop number"), _("Fire")] if sheet.relay else [_("Fire"), _("Engines")]
    headings += [FIRE["distance_km"].heading, _("Arrival"), *_outlook_headings(sheet)]
    rows: list[Row] = []
    for convoy in sheet.convoys:
        if sheet.relay:
            rows.append(convoy_title(convoy[0]))
        for visit in convoy:
            engines = f"({len(visit.engines)}) {visit.call_signs}"
            cells = [str(visit.stop), visit.label] if sheet.relay else [visit.label, engines]
            cells += [distance_figure(visit), sheet.clock(visit.arrival_h), *_outlook(sheet, visit)]
            rows.append(cells[: len(headings)])
    table(flow, headings, rows, range(2, 8), gap=2)


def _joint_tables(flow: Flow, sheet: Sheet) -> None:
    """Where convoys meet, the plan is told twice: as each fire sees it, and as each convoy does."""
    headings = [_("Fire"), _("Engines"), _("Arrivals"), *_outlook_headings(sheet)]
    rows: list[Row] = []
    for fight in sheet.fights.values():
        arrivals = "\n".join(
            f"{sheet.brief_clock(v.arrival_h)} {v.convoy_label}".replace(" ", "\xa0")
            for v in fight.visits
        )
        cells = [fight.first.label, str(fight.engines), arrivals, *_outlook(sheet, fight.first)]
        rows.append(cells[: len(headings)])
    table(flow, headings, rows, (1, *range(3, 7)), gap=2)
    rows = []
    for convoy in sheet.convoys:
        rows.append(convoy_title(convoy[0]))
        rows += [
            [
                sheet.brief_clock(visit.leaves_h),
                visit.origin_name,
                visit.label,
                distance_figure(visit),
                sheet.brief_clock(visit.arrival_h),
                company_text(sheet, visit),
            ]
            if visit.origin != visit.place or visit.distance_km
            else ["", _("there already"), visit.label, "", "", company_text(sheet, visit)]
            for visit in convoy
        ]
    headings = [
        _("Leave"),
        _("From"),
        _("To"),
        FIRE["distance_km"].heading,
        _("Arrival"),
        _("Meets"),
    ]
    table(
        flow,
        headings,
        [r if isinstance(r, str) else list(map(_unbroken, r)) for r in rows],
        (3, 4),
        gap=1,
    )


def _key(flow: Flow, sheet: Sheet) -> None:
    key = [_("Margin: how much faster spread, or how much more wind, the engines can take.")]
    if sheet.assessment.forecast:
        key.append(_("Spread: at departure → at the worst hour, if that is faster."))
    if sheet.joins:
        key.append(_("It counts all of a fire's convoys. +2 after a call sign: and two more."))
    elif sheet.relay:
        key.append(_("Each distance is from the convoy's last stop."))
    if any(visit.estimated for visit in sheet.visits):
        key.append(_("≈ marks a distance estimated from coordinates."))
    flow.paragraph(" ".join(key + basis_notes(sheet)))
    flow.paragraph(caveat_text(), bold=True)


def _remarks(flow: Flow, sheet: Sheet) -> None:
    flow.heading(_("Reserve: {count}").format(count=len(sheet.reserve)), 12)
    places = sheet.reserve_by_place
    for place, signs in places.items():
        is_all_at_home = list(places) == [sheet.scenario.place_name(MAIN_STATION)]
        line = _("At {place}: {names}").format(place=place, names=", ".join(signs))
        flow.paragraph(", ".join(signs) if is_all_at_home else line)
    if sheet.out_of_service:
        flow.paragraph(_("Out of service: {names}").format(names=", ".join(sheet.out_of_service)))
    if notes := sheet.scenario.notes.strip():
        flow.heading(SETTING["notes"].heading, 12)
        flow.paragraph(notes)
