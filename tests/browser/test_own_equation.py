"""From typing a formula to its link and its file. For normal R and S, β is (μR − μS) ÷ √(σR² + σS²)."""

import json

import pytest
from playwright.sync_api import expect

from tests.serving import box, click, download, drag, enter, go, last_run, pick, settle


@pytest.mark.parametrize("context_options", [{"viewport": {"width": 1280, "height": 720}}])
def test_a_problem_is_typed_dragged_reloaded_and_saved(page, url, tmp_path):
    go(page, f"{url}/own-equation")
    expect(page.get_by_role("link", name="Own equation")).to_be_in_viewport()
    run, beta = last_run(page), page.locator(".rc-card b").first
    page.get_by_role("textbox", name="Resistance R").fill("=k .* ρ")
    page.keyboard.press("Control+Enter")
    settle(page, after=run)
    enter(page, "k", 2)
    enter(page, "ρ", 200)
    pick(page, "ρ, distribution", "Normal")
    pick(page, "S, distribution", "Normal")
    expect(beta).to_have_text(f"β = {270 / (40**2 + 26**2) ** 0.5:.2f}")

    drag(page, "S, mean", 40, release=False)
    mean = float(box(page, "S, mean").input_value())
    expected = f"β = {(400 - mean) / (40**2 + (0.2 * mean) ** 2) ** 0.5:.2f}"
    expect(beta).to_have_text(expected)
    run = last_run(page)
    page.mouse.up()
    settle(page, after=run)

    go(page, page.url)
    expect(beta).to_have_text(expected)
    expect(page.locator(".rc-formula math").first).to_have_text("R=k·ρ")
    click(page, "Share, save, load")
    saved = download(page, page.get_by_role("button", name="Save problem file"), tmp_path)
    assert json.loads(saved.read_bytes())["variables"]["S"] == {"distribution": "normal", "mean": mean, "cov": 0.2}
