"""A device that drops frames in a rush is spared some of the words, and none of the picture."""

from tests.browser.driver import ROOT

# Plays frames that are these many milliseconds apart, whatever the machine's speed, then pauses.
PLAY = f"""async (gaps) => {{
    const {{ player }} = {ROOT}, usual = requestAnimationFrame, seen = [];
    let time = 1e9, due = [];
    const frame = async (gap) => {{
        time += gap;
        await Promise.all(due.splice(0).map((act) => act(time)));
        const counter = player.root.querySelector(".vl-counter").textContent.replace(",", "");
        seen.push([player.clock.draws, player.picture.view.signal("now").k, parseInt(counter)]);
    }};
    await new Promise(usual); // any frame that was asked for has come
    window.requestAnimationFrame = (act) => due.push(act);
    player.toggle();
    for (const gap of gaps) await frame(gap);
    player.pause();
    await frame(1);
    window.requestAnimationFrame = usual;
    for (const act of due) usual(act);
    return seen;
}}"""
FRAME = 1000 / 60


def test_the_words_lag_by_two_frames_at_most_and_only_for_a_spell(visit):
    stage = visit("inversion?at=200")
    stage.settle()
    stage.root.get_by_label("Speed").select_option("0.5")
    gaps = [FRAME] * 150 + [2 * FRAME] + [FRAME] * 150 + [2 * FRAME]
    draws, drawn, written = zip(*stage.page.evaluate(PLAY, gaps), strict=True)
    assert drawn == draws
    lagging = [i for i in range(len(draws)) if written[i] != draws[i]]
    assert all(written[i] in draws[i - 2 : i] for i in lagging)
    assert sum(150 <= i < 270 for i in lagging) >= 70  # of two frames in three, for two seconds
    assert [i for i in lagging if not 150 <= i <= 270] == [301]
    assert written[-1] == draws[-1]


def test_draws_that_can_be_followed_are_always_written(visit):
    stage = visit("inversion")
    stage.settle()
    draws, _, written = zip(*stage.page.evaluate(PLAY, [2 * FRAME] * 150), strict=True)
    assert written == draws
    assert draws[-1] > 3
