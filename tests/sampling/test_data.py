"""Data as people save and paste it."""

import datetime
import io
import random
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import sampling as s
from sampling.inputs.data import from_data, from_file
from tests.fit import SEED, fits_discrete

TABLE = {-1.5: 0.125, 2: 0.375, 1200.25: 0.5}
CLEAN = "value,probability\n-1.5,0.125\n2,0.375\n1200.25,0.5\n"
COLUMN = {-3.25: 0.25, 1.5: 0.5, 1234.75: 0.25}


def table_of(d):
    return dict(zip(d.values.tolist(), d.probabilities.tolist(), strict=True))


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.fixture
def read(tmp_path):
    def read_content(content, *column, **more):
        path = tmp_path / "DATA.CSV"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return from_file(path, *column, **more)

    return read_content


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(
            CLEAN.replace(",", separator)
            for separator in ("\t", ";", " ", "   ", " | ", ", ", ": ")
        ),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n,\n")),
        *(CLEAN.replace(",", separator).replace(".", ",") for separator in ";\t "),
        CLEAN.upper(),
        CLEAN.partition("\n")[2],
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Table 2: a survey, 2024\nYear,2024\n\n" + CLEAN,
        "# made by hand\n" + CLEAN + "Total,1\n\nSource: a survey\n",
        "Details,Values\n" + CLEAN,
        CLEAN.replace("\n", "\n(cm),(-)\n", 1),
        CLEAN.replace("2,", "value,probability\n2,"),
        CLEAN.replace("-1.5", "－１．５"),
        "x,P(X = x)\n−1.5,1/8\n2,⅜\n1200.25,1 / 2",
        'x,p\n(1.5),12.5%\n2,37.5 %\n"$1,200.25",50%',
        "Wert;Wahrscheinlichkeit\n-1,5;12,5\n2;37,5\n1.200,25;50",
        'count,value\n"1,000",-1.5\n"3,000",2\n"4,000",1200.25',
        ",value,count,Remarks\n0,-1.5,1,\n1,2,3,fine\n2,1200.25,4,",
        "x -1.5 2 1200.25\np(x) 1/8 3/8 1/2",
        "x,F(x)\n-1.5,0.125\n2,0.5\n1200.25,1",
        "| x | p |\n|---|---|\n| -1.5 | 0.125 |\n| 2 | 0.375 |\n| 1200.25 | 0.5 |",
        "{-1.5: 1, 2: 3, 1200.25: 4}",
        workbook([["A title"], [], ["x", "p"], [-1.5, 0.125], ["2", "3/8"], [1200.25, 0.5]]),
        workbook([["Read me"]], [[None, *row] for row in TABLE.items()]),
    ],
    ids=lambda content: "",
)
def test_a_table_reads_the_same_however_it_is_saved(read, content):
    assert table_of(read(content)) == TABLE


@pytest.mark.parametrize(
    "content",
    [
        "1.5\n1234.75\n-3.25\n1.5",
        "height\n1,5\n1234,75\n-3,25\n1,5",
        "height,\n1.5,\n1234.75,\n-3.25,\n1.5,",
        "Heights in 2024\nheight\n\n1.5\nNA\n1 234.75\n-3.25\n#DIV/0!\n1.5",
        '"","x"\n"1",1.5\n"2",1234.75\n"3",-3.25\n"4",1.5',
        "1.5, 1234.75, -3.25, 1.5",
        "1,5 1234,75 -3,25 1,5",
        "[1.5,1234.75,-3.25,1.5]",
        "1.5 1234.75 -3.25\n1.5",
    ],
)
def test_a_column_reads_the_same_however_it_is_saved(read, content):
    assert table_of(read(content)) == table_of(from_data(content)) == COLUMN


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        ("cp1252", ["café", "thé vert", "Müsli"]),
        ("cp1251", ["красный", "зелёный", "синий"]),
        ("cp932", ["あか", "みどり", "東京"]),
        ("gbk", ["红色", "绿色", "蓝色"]),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_told(read, encoding, labels):
    d = read(("label;count\n" + "".join(f"{label};2\n" for label in labels)).encode(encoding))
    assert d.values.tolist() == labels
    assert "doesn't name its encoding" in str(d.reading)


def test_one_stray_byte_spoils_nothing(read):
    d = read("label,count\ncafé,1\nthé,1\n".encode() + b"cr\xe8me,1")
    assert d.values.tolist() == ["café", "thé", "crème"]


def test_labels(read):
    assert table_of(from_data("dark red 1\ngreen 3")) == {"dark red": 0.25, "green": 0.75}
    assert table_of(read("Colour\nred\nRed\nred\nblue")) == {"blue": 0.25, "red": 0.75}
    assert table_of(from_data("AA Aa Aa aa")) == {"AA": 0.25, "Aa": 0.5, "aa": 0.25}
    assert table_of(read("kids,count\n0,1\n1,1\n2+,2")) == {"0": 0.25, "1": 0.25, "2+": 0.5}
    assert table_of(read("label\ncafé\ncafe\u0301")) == {"café": 1}
    assert table_of(read("pet\ncat\ndog", "pet")) == {"cat": 0.5, "dog": 0.5}
    assert table_of(read("cat\ndog", 0)) == {"cat": 0.5, "dog": 0.5}


def test_a_column_is_chosen_by_name_or_place(read):
    content = "name,Height,weight\nAnn,170,60\nBob,180,90\n"
    assert table_of(read(content, "height")) == table_of(read(content, 1)) == {170: 0.5, 180: 0.5}
    assert table_of(read(content, "name", weights="weight")) == {"Ann": 0.4, "Bob": 0.6}
    assert table_of(read("x,p\n1,0.1\n2,0.3", weights="p")) == {1: 0.25, 2: 0.75}
    assert table_of(read(workbook([["x"], [1.234], [2.345]]))) == {1.234: 0.5, 2.345: 0.5}
    with pytest.raises(s.InputError, match=r"no column “age”.*“Height”"):
        read(content, "age")


def test_the_record_says_what_was_read_and_skipped(read):
    reading = read("A title\nheight\n1\n\n2\nNA\n3\nabsent\n4\n").reading
    assert (reading.kind, reading.rows, reading.column) == ("observations", 4, "height")
    assert {skip.reason: skip.rows for skip in reading.skipped} == {
        "a title": (1,),
        "empty": (4,),
        "no value": (6,),
        "not a number, such as “absent”": (8,),
    }


def zipped(name, content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no values"),
        ("value,count\n", "no values"),
        ("value,probability\n1,\n2,", "“probability” is empty"),
        ("x,p\n1,0.2\n2,0.3\n3,0.4", "add up to 0.9, not 1.*rescale"),
        ("x,p\n1,0.5\nNA,0.2\n3,0.3", "add up to 0.8, not 1. Row 3: no value"),
        ("id,name,price", "no values"),
        ("x,count\n1,2\n2,-3", "Row 3: “-3” is negative"),
        ("x,count\n1,2\n2,n/a\n3,1", "Row 3: “n/a” is not a number"),
        ("x,count\n1,0\n2,0", "above 0"),
        ("x\n1\n2\n3..5\n4", "Row 4: “3..5” is not a number"),
        ("x\nabout 1.5\n2\n3\n4", "Row 2: “about 1.5” is not a number"),
        ("x,count\na,about 12\nb,2\nc,3", "Row 2: “about 12” is not a number"),
        ("x\n1\n1e999", "Row 3.*not a finite"),
        ("1,5\n2,25\n3,75", "one number 1.5, or the two numbers 1 and 5"),
        ('x\n"1,234"\n"2,345"', "could mean 1234 or 1.234"),
        ("height,weight\n170,60\n180,90", "several columns: “height”, “weight”"),
        ("pet\ncat\ndog\ncat", "header or a label"),
        ("x,count\n1,2\n1,5,3\n2,2", "Row 3 has 3 cells"),
        ('x,count\n"a,2\nb,3\nc,4', "Row 2 opens a quotation mark"),
        ("label\n" + "a" * 201 + "\nb", "at most 200 characters"),
        (workbook([["x", "p"], [1, datetime.date(2024, 1, 6)], [2, 0.5], [3, 0.2]]), "is a date"),
        (workbook([[1]])[:300], "damaged"),
        (zipped("content.xml", "x"), "not an .xlsx"),
        (zipped("xl/workbook.xml", " " * 11_000_000), "Unpacked.*10 MB"),
        (b"\xd0\xcf\x11\xe0 old", r"old \.xls"),
        (bytes(range(256)), "not plain text"),
        (b"1\n" * 5_300_000, "10 MB"),
        (b"1\n" * 1_000_200, "1,000,000"),
        (("1," * 300 + "\n") * 5, "200 columns"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_message_names_the_cause(read, content, message):
    with pytest.raises(s.InputError, match=message):
        read(content)


def test_a_missing_file_gets_a_message(tmp_path):
    with pytest.raises(s.InputError, match="can't be opened"):
        from_file(tmp_path / "none.csv")


def test_python_values():
    halves = {1.234: 0.5, 2: 0.5}
    for values in ([2, 1.234], np.array([2, np.nan, 1.234]), pd.Series([2, None, 1.234])):
        assert table_of(from_data(values)) == halves
    assert table_of(from_data([None, 2, 1.234])) == halves
    assert table_of(from_data(x for x in (Fraction(1, 2), 1))) == {0.5: 0.5, 1: 0.5}
    assert table_of(from_data(["b", "a", None, "b", "b"])) == {"a": 0.25, "b": 0.75}
    assert table_of(from_data({"b": 3, "a": 1})) == {"b": 0.75, "a": 0.25}
    for bad in ([], [np.inf], [None], 3, [[1, 2]], np.ones((2, 2)), [10**400], {}):
        with pytest.raises(s.InputError):
            from_data(bad)


def test_resampling_follows_the_empirical_cdf():
    observations = np.random.default_rng(SEED).poisson(6, 500)
    d = from_data(observations)
    u = np.linspace(0.0011, 0.9991, 99)
    assert np.array_equal(d.quantile(u), np.quantile(observations, u, method="inverted_cdf"))
    values, counts = np.unique(observations, return_counts=True)
    oracle = stats.rv_discrete(values=(values, counts / 500))
    assert fits_discrete(s.inverse_transform(d, 50_000, s.Uniforms(SEED)).x, oracle)


def test_any_text_gives_a_distribution_or_a_message():
    chance = random.Random(SEED)
    parts = [*'\n\n\n\n,,;\t  ."|:=#-%/', *"0123", "0.5", "1e308", "x", "p", "count", "cdf", "NA"]
    parts += ["Total", "red", "1,000", "sep=", "(", ")", "½", "id", "notes", "cm", "²", "٣"]
    read = 0
    for _ in range(4000):
        try:
            d = from_data("".join(chance.choices(parts, k=chance.randrange(25))))
        except s.InputError:
            continue
        read += 1
        assert d.cuts[-1] == 1 and d.probabilities.min() >= 0 and str(d.reading)
    assert read > 500
