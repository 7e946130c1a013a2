"""The README's tour, by clicking."""

import pytest

from contracts.tasks import list_due_products
from tests.browser.pages import follow, open_the_full_form, shows, take
from tests.contracts.silver import silver
from tests.helpers import listed, run, settle

pytestmark = pytest.mark.browser


def test_every_tab_of_a_product_opens(log_in):
    silver("2011-06-16")
    silver("2011-06-17")
    run("COMEX-SO", "2011-06-20")
    page = log_in("auditor")
    follow(page, "COMEX SO Silver options", "First day of filing 11-200")
    for tab, words in {
        "Listed strikes": "32.25",
        "Chart": "COMEX 116.03, filing 11-200",
        "Changes": "From Fri 2011-06-17 to Mon 2011-06-20",
        "Exercise": "states COMEX SO's exercise terms",  # the sample has them for ICE alone
        "Exchange actions": "Exchange actions",
        "Ladder and months": "Terms in force on Mon 2011-06-20",
    }.items():
        page.locator(".sb-tabs").get_by_role("link", name=tab).click()
        page.locator(".sb-tabs [aria-current]", has_text=tab).wait_for()
        assert words in page.locator("#content").text_content()
        assert page.locator(".sb-wrong[role=alert]").count() == 0


def test_an_edit_on_a_live_exchange_waits_for_a_second_person(log_in):
    settle("2020-03-13", "GC", "1500", ["2020-06"])
    run("COMEX-OG", "2020-03-16")
    drafter, approver = log_in("drafter"), log_in("approver")
    follow(approver, "Exchanges", "COMEX", "Go live")
    shows(approver, "COMEX 116.04 has assumed terms for underlying.")
    approver.get_by_label("I understand").check()
    approver.get_by_role("button", name="Go live").click()
    shows(approver, "COMEX is live.")

    follow(drafter, "Rules", "COMEX 115.03", "Edit terms")
    open_the_full_form(drafter)
    drafter.fill("[name='terms.strikes.schedules.0.band.each_side']", "60")
    drafter.locator("[name=_save]").click()
    shows(drafter, "The listing of 2020-03-16 gains")
    drafter.get_by_label("Reason").fill("Mistyped at set-up")
    drafter.get_by_role("button", name="Ask for approval").click()
    shows(drafter, "That cannot be drafter, who wrote this request.")

    approver.goto("/admin/")
    follow(approver, "Change the rule version COMEX 115.03")
    take(approver, "Approve")
    shows(approver, ": applied.")
    list_due_products()
    assert listed("COMEX-OG", "2020-03-16")["2020-06"][1795] == "2020-03-16"
