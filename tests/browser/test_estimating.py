"""The fans and the simulator, as a visitor uses them."""


def verdict(stage):
    return stage.root.get_by_test_id("verdict").inner_text()


def test_the_fans_reach_a_verdict_and_the_study_can_be_repeated(stroll):
    stage = stroll("fan_lifetime")
    assert "too close to call" in verdict(stage)
    stage.press("Finish")
    assert "choose fan 1" in verdict(stage)
    stage.press("Repeat the study 100 times")
    assert verdict(stage).startswith("Of 100 studies with 500 pairs each")
    stage.press("Back to one study")
    assert "of 50,000" in verdict(stage)


def test_a_typed_model_is_typeset_and_a_bad_one_gets_a_message(stroll):
    stage = stroll("simulate?example=ratio&at=1000")
    stage.type("g", "sqrt(X")
    assert "never closed" in stage.field("g").inner_text()
    stage.type("g", "sqrt(X)")
    assert "Left out: undefined values" in verdict(stage)
    stage.page.locator(".st-key-above msqrt").wait_for()
    stage.type("event", "g > c")
    assert "The event happened" in verdict(stage)
    assert stage.values["p.c"] == "2"
