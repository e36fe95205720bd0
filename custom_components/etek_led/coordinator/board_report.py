"""The notification after a board's check: a verdict, each check, and a link for the report."""

from collections import Counter
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from homeassistant.components import persistent_notification
from homeassistant.const import CONF_MODEL
from homeassistant.loader import async_get_loaded_integration

from ..buses import async_get_buses
from ..const import DOMAIN
from ..engine.checks.finding import Finding, Reason, Result
from ..localize import Localizer, async_get_localizer
from ..names import device_name
from .chip import ChipCoordinator

type Findings = Mapping[str, Finding]


def _verdict(findings: Findings, localize: Localizer) -> str:
    """Return the count of each result, and a sentence that says what they come to."""
    counts = Counter(finding.result for finding in findings.values())
    if counts[Result.FAILED]:
        verdict = "verdict_failed"
    elif any(finding.reason is Reason.UNFINISHED for finding in findings.values()):
        verdict = "verdict_unfinished"
    elif not counts[Result.PASSED]:
        verdict = "verdict_untested"
    else:
        verdict = "verdict_partly_passed" if counts[Result.UNTESTED] else "verdict_passed"
    totals = localize("checked", **{result.value: counts[result] for result in Result})
    return f"{totals}\n\n**{localize(verdict)}**"


def _check_list(findings: Findings, localize: Localizer) -> str:
    """Return a Markdown list of the checks with their results and reasons, failures first."""
    lines = []
    for name, finding in sorted(findings.items(), key=lambda one: one[1].result != Result.FAILED):
        result, reason = finding.result, finding.reason
        why = f"untested_{reason.name.lower()}" if reason else f"check_{name}_{result}"
        line = localize(f"result_{result}", check=localize(f"check_{name}"), reason=localize(why))
        lines.append(f"- {line}")
    return "\n".join(lines)


def _report_url(issue_tracker: str | None, model: str, findings: Findings) -> str:
    """Return the address of the filled-in issue form, which is public and gets no typed text."""
    results = "\n".join(
        f"{name}: {finding.result}" + (f" ({finding.reason})" if finding.reason else "")
        for name, finding in findings.items()
    )
    fields = {"title": f"Board report: {model}", "chip": model, "results": results}
    return f"{issue_tracker}/new?{urlencode({'template': 'board_report.yml', **fields})}"


async def async_notify_of_check(coordinator: ChipCoordinator[Any]) -> None:
    """Show the results of a chip's last check, in place of any earlier ones."""
    assert coordinator.board_check  # noqa: S101
    hass, entry, (_, findings) = coordinator.hass, coordinator.config_entry, coordinator.board_check
    localize = await async_get_localizer(hass)
    if async_get_buses(hass).virtual_chip(entry.data):
        report = localize("nothing_to_send")
    else:
        tracker = async_get_loaded_integration(hass, DOMAIN).issue_tracker
        report = localize("send_in", url=_report_url(tracker, entry.data[CONF_MODEL], findings))
    parts = (_verdict(findings, localize), _check_list(findings, localize), localize("readings"))
    persistent_notification.async_create(
        hass,
        "\n\n".join((*parts, report)),
        # The user's name for the chip is only in the title, which is not Markdown.
        localize("checked_title", name=device_name(hass, entry)),
        f"{DOMAIN}_{entry.entry_id}_check",
    )
