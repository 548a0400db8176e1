"""A device that drops frames in a rush moves the words on less often than the bars."""

from tests.browser.driver import ROOT

# Plays frames that are these many milliseconds apart, whatever the machine's speed, then pauses.
PLAY = f"""async (gaps) => {{
    const {{ player }} = {ROOT}, usual = requestAnimationFrame, seen = [];
    let time = 1e9, due = [];
    const frame = async (gap) => {{
        time += gap;
        await Promise.all(due.splice(0).map((act) => act(time)));
        const counter = player.root.querySelector(".vl-counter").textContent.replace(",", "");
        const {{ view }} = player.picture;
        const piled = view.data("outputs").reduce((sum, bin) => sum + bin.count, 0);
        const drawn = [piled, view.signal("counted"), view.signal("now").k];
        seen.push([player.clock.draws, ...drawn, parseInt(counter)]);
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
    draws, piled, counted, marked, written = zip(*stage.page.evaluate(PLAY, gaps), strict=True)
    assert piled == counted
    assert piled[150:] == draws[150:]  # the first few are seen in flight
    assert marked == written
    lagging = [i for i in range(len(draws)) if written[i] != draws[i]]
    assert all(written[i] in draws[i - 2 : i] for i in lagging)
    assert sum(150 <= i < 270 for i in lagging) >= 70  # of two frames in three, for two seconds
    assert [i for i in lagging if not 150 <= i <= 270] == [301]
    assert written[-1] == draws[-1]


def test_draws_that_can_be_followed_are_always_written(visit):
    stage = visit("inversion")
    stage.settle()
    seen = stage.page.evaluate(PLAY, [2 * FRAME] * 150)
    draws, piled, counted, marked, written = zip(*seen, strict=True)
    assert marked == written == draws
    assert piled == counted
    assert draws[-1] > 3
