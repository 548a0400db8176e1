"""The workbench, without a browser."""

import numpy as np
import pytest
from scipy import stats

import sampling as s
from harness.presets import film_of
from lessons.workbench import LESSON, costs, judging, reading
from lessons.workbench.grid import marked
from lessons.workbench.upload import Upload
from sampling.numerics.envelope import envelope_constant
from tests.fit import SEED, fits_continuous
from tests.inputs.test_data import BLOCK, HOURS, RATINGS, workbook
from tests.programs import SEED as R_SEED
from tests.programs import run_python, run_r
from variate_lab.hosts.wire import pack
from variate_lab.inputs.board.lines import Board
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply


def opened(**values):
    done = film_of(LESSON, **values)
    assert not done.settings.notices
    return done


def edit(done, given=None, **edits):
    return build(LESSON, Request(values=done.settings.values, held=done.held, edits=edits), given)


def with_file(content, **values):
    given = {
        "upload": Upload.read("mine.csv", content.encode() if isinstance(content, str) else content)
    }
    return build(LESSON, Request(values={"example": "file", **values}), given), given


@pytest.mark.parametrize(
    ("text", "oracle"),
    [
        ("t(1-t)^3, 0<t<1", stats.beta(2, 4)),
        ("x^(-1/2), 0<x<1", stats.beta(0.5, 1)),
        ("e^(-x), x > 3", stats.expon(3)),
        ("x^(-1/2) e^(-x), x > 0", stats.gamma(0.5)),
        ("exp(-(x-800)^2/2)", stats.norm(800)),
        ("1/(1+x^2)", stats.cauchy()),
        ("x^(-1.5), x > 1", stats.pareto(0.5)),
    ],
)
def test_the_suggested_proposal_covers_cheaply_and_gives_the_target(text, oracle):
    bench = opened(f=text, method="rejection", seed=SEED).film.subject
    assert bench.target.suggestions.c < 2.2
    assert fits_continuous(bench.x, oracle.cdf)


def test_a_chosen_and_a_typed_proposal():
    start = opened(f="20t(1-t)^3, 0<t<1", method="rejection", proposal="uniform", seed=SEED)
    assert start.film.constants["c"] == pytest.approx(135 / 64)
    assert "about 4,219" in costs.compare(start.film.subject.target, Board(), 135 / 64)
    typed = edit(edit(start, proposal="typed"), g="1 - x, 0 < x < 1")
    assert typed.film.constants["c"] == pytest.approx(40 / 27)  # 10t(1 − t)² at t = 1/3
    assert fits_continuous(typed.film.subject.x, stats.beta(2, 4).cdf)
    missed = edit(typed, g="1, 0 < x < 0.5").film
    assert "No finite" in missed.verdicts[0]


@pytest.mark.parametrize(
    "link",
    [
        *({"example": example} for example in ("density", "pieces", "counts", "data")),
        {"f": "exp(-x^4)"},
        {"kind": "pmf", "f": "k 0.5^k, k = 3, 4, ..."},
    ],
)
def test_every_proposal_opens_and_its_sliders_stay_valid(link):
    start = opened(**link, method="rejection", n=50)
    options = next(c["options"] for c in start.settings.controls if c["key"] == "proposal")
    for option, _ in options:
        done = edit(start, proposal=option)
        assert not done.refused and not done.settings.notices, option
        for c in done.settings.controls:
            for end in ("low", "high") if c["key"].startswith("g.") else ():
                assert not edit(done, **{c["key"]: str(c[end])}).refused, (option, c)


@pytest.mark.parametrize(
    ("example", "proposal", "labels"),
    [
        ("humps", "cauchy", ["m", "Proposal's centre", "Proposal's scale"]),
        ("density", "exponential", ["λ", "Proposal's rate"]),
        ("counts", "geometric", ["p", "Proposal's chance"]),
    ],
)
def test_a_proposal_s_sliders_share_no_letter_with_the_formula(example, proposal, labels):
    controls = opened(example=example, method="rejection", proposal=proposal).settings.controls
    assert [c["label"] for c in controls if c["key"][:2] in ("d.", "g.")] == labels


def test_a_new_formula_gets_new_axes_sliders_and_c():
    done = edit(opened(method="rejection", c=3), f="exp(-(x - μ)^2), where μ = 50")
    assert not done.refused and not done.settings.notices
    assert (done.settings.values["c"], done.settings.values["d.μ"]) == ("auto", "50")
    assert done.film.constants["left"] > 40


def test_a_refused_formula_is_kept_for_another_kind():
    refused = edit(opened(), f="1 - e^(-x), x > 0")
    assert (refused.refused.key, refused.held) == ("f", {"f": "1 - e^(-x), x > 0"})
    done = edit(refused, kind="cdf")
    assert not done.refused
    assert done.film.subject.target.distribution.mean == pytest.approx(1)


@pytest.mark.parametrize("method", ["inversion", "rejection"])
@pytest.mark.parametrize("count", [3, 200])
def test_labels_are_whole_in_the_csv_and_the_program(method, count):
    labels = [f'a "long" label, with {{braces}} {i}x' for i in range(count)]
    rows = "".join('"' + label.replace('"', '""') + '",2\n' for label in labels)
    film = with_file(f"label,count\n{rows}", method=method, n="300")[0].film
    drawn = [x for x in chosen(film.steps["x"], np.arange(300)) if x]
    assert drawn == [labels[int(i)] for i in film.subject.x]
    assert run_python(film.program())["x"].tolist() == drawn


def test_a_file_is_tabulated_once_and_a_small_one_travels(monkeypatch):
    done, given = with_file("a;b;c\n1,5;1;7\n2,5;3;7\n", column="a", weights="b")
    monkeypatch.setattr(reading, "tabulate", None)
    done = edit(done, given, seed="3")
    monkeypatch.undo()
    elsewhere = opened(**done.settings.values)
    assert elsewhere.film.subject.target.distribution.pmf([1.5, 2.5]).tolist() == [0.25, 0.75]
    assert np.array_equal(elsewhere.film.subject.x, done.film.subject.x)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "can't be read"),
        ("x,count\n1,2\n2,-3", "Row 3"),
        ("x\n1e300\n-1e300", "too extreme"),
    ],
)
@pytest.mark.parametrize("method", ["inversion", "rejection"])
def test_a_bad_file_gets_a_warning_and_a_film(content, message, method):
    done, _ = with_file(content, method=method)
    assert message in done.film.subject.target.warning
    assert pack(reply(done, Request()))


def test_a_slow_formula_gets_a_shorter_film():
    slow = " + ".join(f"sin(x + {i})^2" for i in range(12)) + ", 0 < x < 1"
    done = film_of(LESSON, f=slow, method="rejection", n=1_000_000)
    assert done.film.n < 1_000_000
    assert f"at most {done.film.n:,}" in done.settings.notices[0]


def test_shifted_and_typed_proposals_have_programs(tmp_path):
    links = [
        {"f": "e^(-x) (x-3), x > 3", "proposal": "exponential"},
        {"kind": "pmf", "f": "2^k/k!", "proposal": "geometric"},
        {"proposal": "typed"},
        {"example": "counts", "proposal": "typed"},
    ]
    films = [opened(**link, method="rejection", n=200, seed=R_SEED).film for link in links]
    programs = [film.program() for film in films]
    for film, program, in_r in zip(films, programs, run_r(programs, tmp_path), strict=True):
        for found in (run_python(program), in_r):
            np.testing.assert_allclose(found["x"], film.subject.x, 1e-5, 1e-7)


def test_the_stages_own_sample_is_judged_and_plotted():
    x = np.random.default_rng(SEED).exponential(size=4000)
    said = [
        judging.heading(judging.verdict(each, s.Exponential(1))) for each in (x, 1.3 * x, x[:9])
    ]
    assert said == ["The sample fits.", "The sample doesn't fit.", "Nothing to test yet."]
    x = np.sort(x)
    exact, sample = judging.quantile_pairs(x, s.Exponential(1))
    levels = stats.expon.cdf(exact)
    assert np.array_equal(sample, np.quantile(x, levels, method="inverted_cdf"))


def test_the_things_to_try():
    assert "c = 6" in " ".join(opened(f="c x(1-x), 0 < x < 1").film.subject.target.notes)
    bench = opened(example="pieces", method="rejection", proposal="uniform", c=1.2).film.subject
    assert envelope_constant(bench.target.distribution, bench.proposal.distribution) == 2
    assert not judging.verdict(bench.x, bench.target.distribution).ok
    target = opened(example="data").film.subject.target
    assert (target.reading.rows, target.distribution.pmf(23)) == (24, 0)


@pytest.mark.parametrize("shape", [0.3, 0.5, 0.8])
def test_a_proposals_pole_leaves_the_target_tall_and_its_high_points_are_counted(shape):
    values = {"method": "rejection", "proposal": "gamma", "g.shape": str(shape), "g.rate": "0.2"}
    film = opened(**values).film
    ceiling, tries = film.constants["ceiling"], film.draws
    assert stats.gamma(3).pdf(2) > ceiling / 5
    heights = tries["u2"] * film.constants["c"] * stats.gamma(shape, scale=5).pdf(tries["y"])
    assert film.draws["above"].tolist() == np.cumsum(heights > ceiling).tolist()
    assert 0 < film.draws["above"][-1] < film.n / 2


@pytest.mark.parametrize(
    ("text", "proposal", "oracle"),
    [
        ("x(1-x), 0<x<1", "triangular", stats.beta(2, 2)),
        ("exp(-2 (ln x)^2)/x, x > 0.001", "lognormal", stats.lognorm(0.5)),
        ("x^3 e^(-x), x > 0", "chisquared", stats.gamma(4)),
        ("exp(-x^2/2)", "studentt", stats.norm()),
    ],
)
def test_more_families_can_be_chosen_as_proposals(text, proposal, oracle):
    film = opened(f=text, method="rejection", proposal=proposal, seed=SEED).film
    assert film.constants["c"] < 2.2
    assert fits_continuous(film.subject.x, oracle.cdf)


def pasting(text):
    return edit(opened(example="data", n=50), data=text)


def mean_of(done):
    return done.film.subject.target.distribution.mean


def beside(done):
    return " ".join(c["text"] for c in done.settings.controls if c["kind"] == "note")


def press(done, name, given=None):
    grid = marked(done.film.subject.target.read)
    groups = [*grid.choices.values(), *(cell.actions for row in grid.cells for cell in row)]
    (action,) = (action for group in groups for action in group if action.name == name)
    after = edit(done, given, **action.edits)
    assert not after.refused
    return after


def cells_marked(done, mark):
    cells = marked(done.film.subject.target.read).cells
    return [cell.text for row in cells for cell in row if cell.mark == mark and cell.text]


def test_the_grid_marks_every_cell_where_she_has_it():
    done = pasting("A survey\nx,count,who\n1,3,Al\n2,1,Bo\nTotal,4")
    assert [cells_marked(done, mark) for mark in ("header", "values", "weights", "out")] == [
        ["x", "count", "who"],
        ["1", "2"],
        ["3", "1"],
        ["A survey", "Al", "Bo", "Total", "4"],
    ]
    assert "the column “who”" in beside(done) and "row 5 (a total" in beside(done)
    across = marked(pasting("x 1 2 3\np 0.2 0.5 0.3").film.subject.target.read).cells
    assert [cell.text for cell in across[2][1:]] == ["p", "0.2", "0.5", "0.3"]
    assert not beside(pasting(RATINGS)) and not beside(pasting(BLOCK))


@pytest.mark.parametrize(
    ("text", "before", "action", "after"),
    [
        ("a,b\n10,20\n30,60", 20, "b as values", 40),
        ("a,b\n10,20\n30,60", 20, "b as weights", 25),
        ("x,count\n10,1\n30,3", 25, "count as weights", 20),
        ("a,b\n10,20\n30,60", 20, "Take all cells as observations", 30),
        (BLOCK, 16.2, "Take one column", 15.75),
        (BLOCK, 16.2, "column B as values", 16.25),
        ("100\n2\n6", 36, "Row 1 as header", 4),
        ("2014,2015\n2,1.5\n8,2.5", 5, "Row 1 as header", 2024 / 3),
        ("A,7,2\nB,1,9\nC,4,5", 4, "Values run across", 4.5),
        ("name,score\nAl,1\nBo,3\nTotal,4", 2, "Leave out row 2", 3),
        ("name,score\nAl,1.5\nBo,3\nTotal,4.5", 2.25, "Put back row 4", 3),
        ("rownames,length\n1,730\n2,320\n3,330\n4,400", 445, "rownames as values", 2.5),
    ],
)
def test_one_action_overrules_a_guess_and_the_link_keeps_it(text, before, action, after):
    def settled(done):
        question = done.film.subject.target.read.question
        return answer(done, question.buttons[0].label) if question else done

    done = settled(pasting(text))
    assert mean_of(done) == pytest.approx(before)
    done = settled(press(done, action))
    assert mean_of(done) == pytest.approx(after)
    assert np.array_equal(opened(**done.settings.values).film.subject.x, done.film.subject.x)
    assert mean_of(edit(done, data="x\n1\n2\n6")) == 3  # a new table starts afresh


@pytest.mark.parametrize("text", [RATINGS, BLOCK, HOURS, "Title\n# x y\n1 NA\n2 5\nSum 5", "a"])
def test_any_run_of_actions_gives_a_film_and_a_grid(text):
    chance, done = np.random.default_rng(SEED), pasting(text)
    for _ in range(25):
        grid = marked((done.refused or done.film.subject.target).read)
        groups = [*grid.choices.values(), *(cell.actions for row in grid.cells for cell in row)]
        done = edit(done, **chance.choice([a for group in groups for a in group]).edits)
        assert not done.refused and not done.settings.notices
        assert opened(**done.settings.values).settings.values == done.settings.values


def test_a_refused_table_is_shown_and_a_choice_makes_it_good():
    refused = pasting("x,count\n1,5\n2,-6\n3,5")
    assert "Row 3" in str(refused.refused) and marked(refused.refused.read).cells
    assert mean_of(edit(refused, rows="-3")) == 2


def answer(done, label, given=None):
    assert done.film.subject.target.made_up
    (button,) = (c for c in done.settings.controls if c["label"] == label)
    return edit(done, given, **{button["key"]: button["sends"]})


@pytest.mark.parametrize(
    ("text", "answers", "mean"),
    [
        ("170,168,175,-999,-998,-999", ["Leave out -999 and -998"], 171),
        ("1 2 3 -998", ["Keep it"], -248),
        ("1, 0.2\n2, 0.3\n3, 0.4", ["Rescale them"], 20 / 9),
        ("x,p\n1,0.2\n2,0.3\n3,0.4", ["Rescale them"], 20 / 9),
        ("x,f\n1,3\n2,\n3,1", ["Use the other rows"], 1.5),
        ("a,b\n10,20\n30,60", ["b"], 40),
        ("a,b\n10,20\n30,60", ["All cells"], 30),
        ("Goals,Matches\n0,3\n1,1", ["Goals, counted by Matches"], 0.25),
        ("Day,Count\n1,12\n2,15\n3,9", ["Count"], 12),
        ("0 1 2 3 4\n5 9 3 2 1", ["The second line counts the first"], 1.25),
        ("x,count,freq\n1,1,3\n3,1,1", ["freq"], 1.5),
        (
            "a,b\n1,5\nten,6\n3,7\n-99,8",
            ["a", "Leave out what is not a number", "Leave out -99"],
            2,
        ),
        ("1 2 5+ 2", ["Read them as labels"], 1),  # labels are numbered from 0
        ("pet\ncat\ndog", ["It is the header"], 0.5),
        ("pet\ncat\ndog", ["It is a label"], 1),
    ],
)
def test_a_question_comes_before_her_data_is_drawn_and_the_link_keeps_the_answer(
    text, answers, mean
):
    linked = opened(kind="data", data=text, n=50)
    for done, given in [(pasting(text), None), (linked, None), with_file(text, n="50")]:
        for label in answers:
            assert "?" in beside(done)
            done = answer(edit(done, given, seed="3"), label, given)
        assert not done.film.subject.target.made_up
        assert mean_of(done) == mean_of(opened(**done.settings.values)) == pytest.approx(mean)


def test_a_code_that_was_left_out_is_marked_and_can_be_put_back():
    done = answer(pasting("1.5, -99999, 2.5, 0, -99999, 4"), "Leave out -99999")
    assert (mean_of(done), cells_marked(done, "out")) == (2, ["-99999", "-99999"])
    assert mean_of(press(done, "Put back -99999")) < 0
    assert edit(done, data="1 2 -99999").film.subject.target.made_up  # a new table asks again


def test_a_link_keeps_a_table_that_cannot_be_read():
    done = opened(kind="data", data="1,200, 950")
    assert done.settings.values["data"] == "1,200, 950"
    assert "one number or two" in done.film.subject.target.warning
    assert "made-up data" in done.film.verdicts[0]


def test_stored_links_to_a_table_of_limits_keep_their_readings():
    link = {"kind": "data", "data": "From,To,Freq\n0,10,3\n10,20,1", "column": "From"}
    for numbers in (opened(**link), opened(**link, weights="Freq")):
        assert mean_of(numbers) == mean_of(edit(numbers, seed="3")) == 2.5
    for classes in (opened(**link, weights="Freq", classes="labels"), pasting(link["data"])):
        assert edit(classes, seed="3").film.subject.target.labels == ["0 to 10", "10 to 20"]
        assert mean_of(edit(classes, classes="spread")) == 7.5


@pytest.mark.parametrize("method", ["inversion", "rejection"])
def test_classes_are_labels_or_spread_evenly(method, tmp_path):
    done = edit(pasting(HOURS), method=method, n="2000", seed=str(R_SEED))
    assert done.film.subject.target.labels
    film = opened(**edit(done, classes="spread").settings.values).film
    oracle = stats.rv_histogram(([31, 10, 25, 34], [0, 0.5, 1, 1.5, 2]), density=False)
    assert film.subject.target.distribution.quantile(0.83) == pytest.approx(1.75)
    assert fits_continuous(film.subject.x, oracle.cdf)
    for found in (run_python(film.program()), *run_r([film.program()], tmp_path)):
        np.testing.assert_allclose(found["x"], film.subject.x, 1e-5, 1e-7)


def test_any_sheet_is_one_action_away():
    done, given = with_file(workbook([["x"], [1], [3]], [["y"], [10], [30]]))
    assert (mean_of(done), beside(done)) == (2, "Not used: the sheet “Sheet1”.")
    done = press(done, "Sheet Sheet1", given)
    assert mean_of(done) == mean_of(opened(**done.settings.values)) == 20


@pytest.mark.parametrize("away", [["data"], ["file"], ["data", "file", "data"], ["data", "cdf"]])
def test_given_as_and_back_keeps_her_formula(away):
    done = start = edit(edit(opened(n=50), f="x^a (1-x), 0 < x < 1"), **{"d.a": "3"})
    for kind in [*away, "pdf"]:
        done = edit(done, kind=kind)
        assert (done.refused, done.settings.values["kind"]) == (None, kind)
    assert done.settings.values["f"] == start.settings.values["f"]
    assert mean_of(done) == pytest.approx(4 / 6)


def test_a_pasted_table_and_an_upload_each_keep_their_own():
    done = edit(pasting("a,b\n10,20\n30,60"), column="b")
    given = {"upload": Upload.read("mine.csv", b"a,b,c\n1,2,3\n3,4,9")}
    done = edit(done, given, kind="file")
    done = answer(done, "c", given)
    for kind, mean in [("data", 40), ("file", 6), ("pdf", 3), ("data", 40), ("pdf", 3)]:
        done = edit(done, given, kind=kind)
        assert mean_of(done) == pytest.approx(mean)
    assert mean_of(edit(done, kind="file")) == 6  # from the link, with the session gone


def test_an_upload_is_compared_with_the_link_s_file():
    content = "a,b\n" + "".join(f"{i / 7},{i * i}\n" for i in range(2000))
    first, given = with_file(content)
    first = edit(edit(first, given, column="b"), given, rows="-2")
    waiting = edit(opened(**first.settings.values), seed="7")
    assert waiting.settings.values == first.settings.values
    same = with_file(content, **waiting.settings.values)[0]
    assert not same.film.subject.target.warning
    assert np.array_equal(same.film.subject.x, first.film.subject.x)
    other, given = with_file(content + "5,5\n", **waiting.settings.values)
    assert "rows" not in other.settings.values
    for done in (other, edit(other, given, seed="1")):
        assert "not the “mine.csv” that the link" in done.film.subject.target.warning
    hers = {
        "upload": Upload.read("next.csv", b"1\n2", frozenset([first.settings.values["file.crc"]]))
    }
    assert not edit(first, hers).film.subject.target.warning


@pytest.mark.parametrize(
    ("text", "oracle"),
    [
        ("1/(4√x), 0<x<4", stats.beta(0.5, 1, scale=4)),
        ("1/√(4 - x^2), -2<x<2", stats.arcsine(-2, 4)),
        ("(3 - x)^(-2/3), 1<x<3", stats.beta(1, 1 / 3, loc=1, scale=2)),
        ("e^(-x)/√(x - 1), x>1", stats.gamma(0.5, loc=1)),
        ("e^(-|x|)/√|x|", stats.dgamma(0.5)),
    ],
)
def test_a_pole_gets_a_proposal_that_covers_it(text, oracle):
    bench = opened(f=text, method="rejection", n=20_000, seed=SEED).film.subject
    assert envelope_constant(bench.target.distribution, bench.proposal.distribution) < 5
    assert fits_continuous(bench.x, oracle.cdf)


def test_a_target_that_nothing_covers_is_told_so():
    done = opened(f="x^(-0.95), 0<x<4", method="rejection")
    (note,) = [c["text"] for c in done.settings.controls if c["key"] == "suggestion"]
    assert "No proposal on offer has a finite c" in note


def test_the_last_formulas_values_give_way_where_they_do_not_suit():
    done = edit(opened(f="θx^(θ-1), 0<x<1"), f="(1+θx)/2, -1<x<1")
    assert not done.refused and abs(float(done.settings.values["d.θ"])) <= 1
    done = edit(done, f="θ/x^(θ+1), x>1, θ>2")
    assert not done.refused and float(done.settings.values["d.θ"]) > 2
    done = edit(opened(f="x^k, 0<x<1"), f="x/6 + k, 0<x<3")
    assert done.film.subject.target.distribution.mean == pytest.approx(15 / 8)


def test_a_proposal_may_be_typed_by_name():
    done = edit(opened(f="x e^(-2x), x>0", method="rejection", proposal="typed"), g="Exp(1)")
    assert done.film.subject.proposal.distribution.quantile(0.5) == pytest.approx(np.log(2))
