"""Data as people save and paste it."""

import ast
import contextlib
import datetime
import io
import random
import re
import zipfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import sampling as s
from tests.fit import SEED, fits_discrete
from variate_lab.inputs.data import from_data, from_file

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


def zipped(parts):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def ods(rows, down=1, across=1):
    """Each row is repeated `down` times, and each cell `across` times."""
    cell = f'<table:table-cell table:number-columns-repeated="{across}" office:value-type="float" '
    table = "".join(
        f'<table:table-row table:number-rows-repeated="{down}">'
        + "".join(f'{cell}office:value="{value}"/>' for value in row)
        + "</table:table-row>"
        for row in rows
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="Table">{table}</table:table>',
        }
    )


def altered(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    assert any(old in xml for xml in parts.values())
    return zipped({name: xml.replace(old, new) for name, xml in parts.items()})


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
        ods(TABLE.items()),
        Path(__file__).with_name("table.xls").read_bytes(),
        "[(-1.5, 0.125), (2, 0.375), (1200.25, 0.5)]",
        "P(X=-1.5) = 1/8\nP(X=2) = 3/8\nP(X=1200.25) = 1/2",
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
    assert "If letters look wrong" in str(d.reading)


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
        "no value": (6, 8),
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no values"),
        ("value,count\n", "no values"),
        ("value,probability\n1,\n2,", "“probability” is empty"),
        ("x,p\n1,0.2\n2,0.3\n3,0.4", "add up to 0.9, not 1.*rescale"),
        ("x,p\n1,0.5\nNA,0.2\n3,0.3", "add up to 0.8, not 1. Row 3: no value"),
        ("id,name,price", "no values"),
        ("Demand,Number of days", "no values"),
        ("rownames,length\n1,\n2,", "“length” is empty"),
        ("x,count\n1,2\n2,-3", "Row 3: “-3” is negative"),
        ("x,count\n1,2\n2,n/a\n3,1", "Row 3: “n/a” is not a number"),
        ("x,count\n1,0\n2,0", "above 0"),
        ("12,5 13,1 11,8 14,O 12,9", "“14,O” is not a number"),
        ("x\n1\n2\n3..5\n4", "Row 4: “3..5” is not a number"),
        ("x\nabout 1.5\n2\n3\n4", "Row 2: “about 1.5” is not a number"),
        ("x,count\na,about 12\nb,2\nc,3", "Row 2: “about 12” is not a number"),
        ("x\n1\n1e999", "Row 3.*not a finite"),
        ("1,5\n2,25\n3,75", "one number 1.5, or the two numbers 1 and 5"),
        (workbook([["x", "p"], [1, "=1/4"], [2, "=3/4"]]), "no saved results.*Open it"),
        (workbook([["=1+1"], ["=2+2"]]), "no saved results.*Open it"),
        ("x\n1,234\n2,345", "could mean 1234 or 1.234"),
        ("height,weight\n170,60\n180,90", "several columns: “height”, “weight”"),
        ("pet\ncat\ndog\ncat", "header or a label"),
        ("x,count\n1,2\n1,5,3\n2,2", "Row 3 has 3 cells"),
        ('x,count\n"a,2\nb,3\nc,4', "Row 2 opens a quotation mark"),
        ("label\n" + "a" * 201 + "\nb", "at most 200 characters"),
        (workbook([["x", "p"], [1, datetime.date(2024, 1, 6)], [2, 0.5], [3, 0.2]]), "is a date"),
        (workbook([[1]])[:300], "damaged"),
        (zipped({"essay.txt": "x"}), "another kind of file"),
        (zipped({"xl/workbook.xml": " " * 11_000_000}), "Unpacked.*10 MB"),
        (b"\xd0\xcf\x11\xe0 old", "has a password"),
        (bytes(range(256)), "not a text file"),
        ("1\n" * 500 + "2\x003", "Row 501 holds the control code 0"),
        ("1, 2, 3,4", "“3,4” could be one number or two"),
        (workbook([["x"], [1], [2], ["=1+2"]]), "no saved results"),
        (altered(workbook([["x"], ["=1+2"]]), b"<v />", b"<v>0</v>"), "no saved results"),
        (altered(ods([[1]]), b'office:value-type="float"', b'table:formula="1"'), "no saved"),
        ("day\tlow high\n1\t3\t9\n2\t4\t11\n3\t5\t13", "Give each column a name"),
        ("day,low\n1,3,9\n2,4,11\n3,5,13", "Give each column a name"),
        ("wait\n45\n1:30\n2:00", "“45” is a plain number among times"),
        ("x,P(X > x)\n0,0.7\n1,0.3\n2,0", "Give P"),
        ("income\n1.200\n2.500\n950", "could mean 1200 or 1.200"),
        ("1,200, 950, 2,500", "one number or two"),
        ("0 1 2 3 4\n5 9 3 2 1", "If the second line counts the first"),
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


RATINGS = "Rating,Count\nExcellent,12\nGood,30\nAverage,25\nPoor,8"
BLOCK = "12 15 14 18 13\n15 22 16 14 15\n17 13 26 16 14\n19 15 12 17 21"
HOURS = "Hours,Frequency\n0-0.5,31\n0.5-1,10\n1-1.5,25\n1.5-2,34"
PROSE = (
    "These data were collected in 2019, 2020, and 2021 at the station.\n"
    "Each row is one day; see Table 3, which lists the sites.\n"
    "Please cite the survey if you use them, and tell us\n"
    "about any mistakes that you find in the 3 rows below:\n\n"
)


@pytest.mark.parametrize(
    ("content", "label", "share"),
    [
        (RATINGS, "Good", 0.4),
        (RATINGS + "\nTotal,75", "Good", 0.4),
        ("Rating,Count\nGood,30\nPoor,20\nAverage,25", "Good", 0.4),
        ("eclipse,count\nannular,3\ntotal,2\npartial,5", "total", 0.2),
        ("eclipse,count\nannular,3\npartial,5\ntotal,2", "total", 0.2),
        ("kind,count\na,1\nb,2\nSubtotal,3\nc,3\nd,4\nSubtotal,7\nTotal,10", "d", 0.4),
        ("Colour red green blue\nNumber of cars 3 5 2", "green", 0.5),
    ],
)
def test_a_row_is_a_summary_only_if_its_numbers_say_so(content, label, share):
    assert from_data(content).pmf(label) == pytest.approx(share)


@pytest.mark.parametrize(
    ("content", "column", "mean"),
    [
        ("name,score\nAnn,1\nBob,2\nCy,6\nAverage,3\nMedian,2", "score", 3),
        (BLOCK, None, 16.2),
        (BLOCK.replace(" ", ", ").replace("\n", ",\n"), None, 16.2),
        (BLOCK.replace(" ", "\t"), None, 16.2),
        ("Journey times\n" + BLOCK, None, 16.2),
        ("1, 2, 3, 4,\n5, 6, 7,\n8, 9", None, 5),
        ("1 " * 300 + "\n" + "5 " * 100, None, 2),
        ("a,b,c\n1,20,300\n3,40,500", "*", 144),
        ("# x y\n1.0 10.0\n2.0 20.0\n3.0 60.0", "x", 2),
        ("# made today\n# x,y\n1.0,10.0\n2.0,20.0\n3.0,60.0", "y", 30),
        ("# dice rolls\n1 3\n2 1", None, 1.25),
        ("# length mass\n1 30\n2 10", "mass", 20),
        ("#x y\n1.0 10.0\n2.0 20.0\n3.0 60.0", "x", 2),
        ("% x y\n1.0 10.0\n2.0 20.0\n3.0 60.0", "x", 2),
        ("# x y\n1.0   10.0\n2.0   20.0\n3.0   60.0", "x", 2),
        ("#,length\n1,10\n2,20\n3,60", None, 30),
        ("Country,2014,2015\nA,1.5,1.7\nB,2.5,2.3\nC,3.0,2.9", -1, 2.3),
        ("Firm,2014,2015\nA,15,17\nB,25,23\nC,30,29", "2015", 23),
        ("2014,2015\n1.5,1.7\n2.5,2.3\n3.0,2.9", 1, 2.3),
        ("Dose,10,20\nA,1.5,1.7\nB,2.5,2.3\nC,3.0,2.9", "20", 2.3),
        ("rownames,length\n1,730\n2,320\n3,330\n4,400", None, 445),
        ("```csv\nrownames,length\n1.0,730\n2.0,320\n3.0,330\n4.0,400\n```", None, 445),
        ("rownames, length\n1, 730.5\n2, 1320.25\n3, 330\n4, 400", None, 695.1875),
        ("S.No.,length\n1,730\n2,320\n3,330\n4,400", None, 445),
        ('"","x"\n"1",12\n"2",9\n"3",15', None, 12),
        ('"x"\n"1" 120\n"2" 900\n"3" 150', None, 390),
        (",x\n0,12\n1,9\n2,15", None, 12),
        (",0\n0,12\n1,9\n2,15", None, 12),
        ("Demand,Number of days\n0,5\n1,7\n2,17\n3,11", None, 1.85),
        ("Demand,# of weeks\n0,5\n1,7\n2,17\n3,11", "Demand", 1.85),
        ("No. of children,No. of families\n0,5\n1,7\n2,17\n3,11", None, 1.85),
        ("Service time 1 2 3\nProbability 0.2 0.5 0.3", None, 2.1),
        ("Table 2\nService time (min) 1 2 3\nP(X = x) 0.2 0.5 0.3", None, 2.1),
        (
            "| Service time | 1 | 2 | 3 |\n|---|---|---|---|\n| **Probability** | .2 | .5 | .3 |",
            None,
            2.1,
        ),
        (
            "\\begin{tabular}{c|ccc}\n\\hline\nService time & 1 & 2 & 3 \\\\ \\hline\n"
            "$P(X=x)$ & $\\frac{1}{5}$ & \\frac12 & 0.3 \\\\\n\\end{tabular}",
            None,
            2.1,
        ),
        ("x = 1, 2, 3\np = 0.2, 0.5, 0.3", None, 2.1),
        ("x,1,2,3\ncount,2,5,3\ncumulative,2,7,10", None, 2.1),
        ("service\n1:30\n2:45\n0:55\n3:10", None, 25 / 12),
        ("1:30, 2:45, 0:55, 3:10", None, 25 / 12),
        ("race\n59:30\n1:00:30", None, 1),
        ("# data from lab\n2 1 3\n2 3 1\n3 1 5", None, 7 / 3),
        ("# of cars,Frequency\n1,3\n2,1", None, 1.25),
        ("Service time Frequency\n1 3\n2 1", None, 1.25),
        ("x & 1 & 2 & 3\np & 0.2 & 0.5 & 0.3", None, 2.1),
        ("len sex\n4.2 male\n5.1 female\n6.0 female", "len", 5.1),
        ('"len" "sex"\n"1" 4.2 "male"\n"2" 5.1 "female"\n"3" 6 "female"', "len", 5.1),
        ("len\tsex\n1\t4.2\tmale\n2\t5.1\tfemale\n3\t6\tfemale", "len", 5.1),
        ('"mpg" "cyl"\n"Big car" 19 6\n"Small car" 23 4', "mpg", 21),
        ("   len    sex\n0  4.2   male\n1  5.1 female\n2  6.0 female", "len", 5.1),
        ("0    42\n1    51\n2    60\nName: age, dtype: int64", None, 51),
        ("1    90\n2     9\n3     1\nName: count, dtype: int64", None, 1.11),
        (" [1] 12 15 14 18 13\n [6] 15 22 11", None, 15),
        ("array([1.5, 2.5, 3.5,\n       4.5])", None, 3),
        ("1. 12\n2. 15\n3. 18", None, 15),
        ("- 12\n- 15\n- 18", None, 15),
        ("12, 15, 14 and 19.", None, 15),
        ("1 1/2\n2 1/4\n3 1/4", None, 1.75),
        ("price\n$1,200\n$950\n$2,500", None, 1550),
        ("Row Labels\tCount of id\n1\t5\n2\t3\n(blank)\t2\nGrand Total\t10", None, 1.375),
        ("name,score\nAl,10\nBo,20\nCy,30\n,60", "score", 20),
        ("name,score\nAl,1\nMax,2\nCy,9\nMin,1\nMax,9\nClass average,4", "score", 4),
        ("x\n1\n3\nSource: a survey, 2024", None, 2),
        ("From,To,Freq\n0,10,3\n10,20,1", "From", 2.5),
        ("Data: 3, 4, 5, 6", None, 4.5),
        ("x <- c(3, 4, 5, 6)", None, 4.5),
        ("x:count\n1:30\n2:10", None, 1.25),
        ("1:30\n2:10\n3:10", None, 1.6),
        (workbook([["t"], [datetime.time(1, 30)], [datetime.timedelta(hours=26.5)]]), None, 14),
        (workbook([["t"], [datetime.time(0, 1, 30)], [datetime.time(0, 2, 30)]]), None, 2),
        ('town,people\nA,"122,459"\nB,"100,001"', "people", 111230),
        ('people\n"122,459"\n"100,001"', None, 111230),
        (PROSE + "x,p\n1,0.2\n2,0.5\n3,0.3", None, 2.1),
        (PROSE + "x p\n1 0.2\n2 0.5\n3 0.3", None, 2.1),
        (PROSE + "1;0,2\n2;0,5\n3;0,3", None, 2.1),
        (PROSE * 2 + "1.5\n2.5\n8", None, 4),
        (PROSE + BLOCK, None, 16.2),
        ("Who,How many hours do you sleep?\nAnn,6\nBob,8", "how many hours do you sleep?", 7),
        ("h,note\n1,it was a cold and windy day\n2,ok\n6,ok", None, 3),
        (
            workbook([[line] for line in (PROSE + PROSE.upper()).split("\n")], [["x"], [1], [3]]),
            None,
            2,
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_data_as_it_comes(read, content, column, mean):
    assert read(content, column).mean == pytest.approx(mean)


def test_a_block_of_one_sample_is_nearly_always_pooled():
    chance, pooled = np.random.default_rng(SEED), 0
    for _ in range(200):
        block = chance.gamma(3, 5, (chance.integers(3, 12), chance.integers(3, 11))).round(1)
        text = "\n".join(" ".join(map(str, row)) for row in block)
        assert from_data(text, "*").mean == pytest.approx(block.mean())
        with contextlib.suppress(s.InputError):
            assert from_data(text).mean == pytest.approx(block.mean())
            pooled += 1
    assert pooled > 190


@pytest.mark.parametrize(
    "content",
    [
        "height,weight\n170,60\n180,90",
        "5.1 3.5 0.2\n4.9 3.0 0.3\n4.7 3.2 0.1\n4.6 3.1 0.4",
        "Year,Number of storms\n2001,5\n2002,7",
        "pet\ncat\ndog\ncat",
        "x,p\n1,0.2\n2,0.3\n3,0.4",
        "x,count,frequency\n1,2,3\n2,3,4",
        "x,y\n1,5\n2,9",
        "170 65\n165 58\n180 80",
        "Day,Count\n1,12\n2,15\n3,9",
        "x,f\n1,3\n2,\n3,1",
        "x,Frequency\n1,0.2\n2,0.3\n3,0.4",
        "siblings\n1\n2\nnone\n1",
        "2 3 4 5 6 7 8 9 10 J Q K",
        "age,count\n-99,4\n20,3\n21,5",
    ],
)
def test_every_piece_of_advice_can_be_followed(read, content):
    with pytest.raises(s.InputError) as doubt:
        from_data(content)
    advice = re.findall(r"(\w+)=('[^']*'|\d|True|False|\[.*?\])", str(doubt.value))
    assert advice
    for name, text in advice:
        told = {name: ast.literal_eval(text)}
        assert table_of(from_data(content, **told)) == table_of(read(content, **told))


def test_columns_and_weights_from_python():
    columns = {"size": [1, 2, 3], "days": [2, 5, 3]}
    for table in (columns, pd.DataFrame(columns)):
        assert from_data(table, column="size", weights="days").mean == pytest.approx(2.1)
        assert from_data(table, "days").reading.unused == ("size",)
    assert from_data([1, 2, 3], weights=np.array([2, 5, 3])).mean == pytest.approx(2.1)
    assert from_data("x,count\n1,9\n3,1", weights="-").mean == 2
    for bad in ({"weights": [1]}, {"weights": "n"}, {"column": "x"}, {"missing": "x"}):
        with pytest.raises(s.InputError):
            from_data([1, 2], **bad)


@pytest.mark.parametrize("codes", [[-999], [-999, -998], [-99999], [999], [-1], [-9, 9999]])
def test_codes_for_missing_are_asked_about(codes):
    heights = [170, 168, 175, 181, 165, 172]
    values = heights + codes
    for given in (values, str(values), {"h": values}, dict.fromkeys(values, 2)):
        with pytest.raises(s.InputError, match=re.escape(f"missing={codes} to leave")):
            from_data(given)
        assert from_data(given, missing=codes).mean == pytest.approx(np.mean(heights))
        assert from_data(given, missing=[]).mean == pytest.approx(np.mean(values))


def test_a_second_code_is_asked_about_too():
    values = [1, 2, 3, -999, -998]
    with pytest.raises(s.InputError, match="Does -998 stand"):
        from_data(values, missing=-999)
    assert from_data(values, missing=[-999, "keep"]).mean == -248


def test_ordinary_values_are_not_taken_for_codes():
    chance = np.random.default_rng(SEED)
    for _ in range(100):
        marks, changes = chance.integers(40, 101, 12), chance.integers(-10, 11, 30)
        for values in (marks, changes):
            assert from_data(values).mean == pytest.approx(values.mean())
    assert from_data({-1: 0.999, 0: 0, 999: 0.001}).mean == pytest.approx(0)  # a lottery


def test_counts_in_a_series_are_not_taken_for_observations():
    seen = pd.Series([1] * 90 + [2] * 9 + [3])
    counted = seen.value_counts(), seen.value_counts(normalize=True), seen.groupby(seen).size()
    for counts in (*counted, pd.Series({1: 90, 2: 9, 3: 1})):
        with pytest.raises(s.InputError, match="to_dict"):
            from_data(counts)
        assert from_data(counts.to_dict()).mean == pytest.approx(1.11)
    with pytest.raises(s.InputError, match="to_dict"):
        from_data(seen.value_counts().to_frame())
    for observations in (seen, seen.rename("size")[::-1], seen.reindex(range(-5, 100)).dropna()):
        assert from_data(observations).mean == pytest.approx(1.11)


@pytest.mark.parametrize("chances", [[0.2, 0.3, 0.4], [0.5, 0.6], [0.5, 0.49], [33.3, 33.3, 23.3]])
def test_probabilities_that_do_not_add_up_are_asked_about(chances):
    table = dict(enumerate(chances))
    with pytest.raises(s.InputError, match=r"add up to .*weights='count'"):
        from_data(table)
    for d in (from_data(table, weights="count"), from_data(list(table), weights=chances)):
        assert d.pmf(0) == pytest.approx(chances[0] / sum(chances))


def test_rounding_explains_a_small_gap():
    assert from_data({1: 0.33, 2: 0.33, 3: 0.33}).mean == pytest.approx(2)
    assert from_data("x,percent\n1,33\n2,33\n3,33").mean == pytest.approx(2)
    chance = np.random.default_rng(SEED)
    for _ in range(200):
        exact = chance.dirichlet(np.ones(chance.integers(2, 7)))
        d = from_data(dict(enumerate(exact.round(chance.integers(2, 6)))))
        assert d.probabilities == pytest.approx(exact, abs=0.025)


def test_a_table_with_an_open_end_can_be_read_as_labels():
    table = "Goals,Matches\n0,12\n1,20\n2,15\n3,8\n4,2\n5+,3"
    with pytest.raises(s.InputError, match=r"“5\+” is not a number.*labels=True.*weights"):
        from_data(table, "Goals")
    assert from_data(table, "Goals", weights="Matches", labels=True).pmf("5+") == 0.05
    assert from_data("1 2 3 many", labels=False).mean == 2


def test_grouped_data_is_spread_evenly_in_each_class():
    d = from_data(HOURS).grouped()
    oracle = stats.rv_histogram(([31, 10, 25, 34], [0, 0.5, 1, 1.5, 2]), density=False)
    x = np.linspace(-0.3, 2.3, 37)
    assert d.quantile(0.83) == pytest.approx(1.75)
    np.testing.assert_allclose([d.pdf(x), d.cdf(x)], [oracle.pdf(x), oracle.cdf(x)], atol=1e-12)
    assert (d.mean, d.variance) == pytest.approx((oracle.mean(), oracle.var()))
    assert ".grouped()" in str(from_data(HOURS).reading)


@pytest.mark.parametrize(
    "text",
    [
        "Class Frequency\n0 - 10 3\n10 - 20 1",
        "Class,Frequency\n[0,10),3\n[10,20),1\nTotal,4",
        "Class 0-10 10-20\nFrequency 3 1",
        "From,To,Count\n0,10,3\n10,20,1",
    ],
)
def test_a_table_of_classes_however_it_is_laid_out(text):
    assert from_data(text).grouped().mean == 7.5


@pytest.mark.parametrize(
    ("labels", "support"),
    [
        (["10–20", "0–10"], (0, 20)),
        (["-10 - -5", "-5-0"], (-10, 0)),
        (["[0, 5)", "(5,10]"], (0, 10)),
        (["0 ≤ t < 5", "5 <= t < 10"], (0, 10)),
        (["0 to under 5", "5 to 10 min"], (0, 10)),
        (["0,5-1,5", "1,5-2"], (0.5, 2)),
        (["$500-$1,000", "$1,000-$2,000"], (500, 2000)),
        (["10-19", "20-29"], (9.5, 29.5)),
        (["1.0-1.9", "2.0-2.9"], (0.95, 2.95)),
    ],
)
def test_classes_as_books_write_them(labels, support):
    assert from_data(dict.fromkeys(labels, 1)).grouped().support == support


@pytest.mark.parametrize(
    ("labels", "message"), [(["0-5", "5+"], "“5\\+” needs"), (["0-5", "4-9"], "overlap")]
)
def test_classes_that_cannot_be_spread(labels, message):
    with pytest.raises(s.InputError, match=message):
        from_data(dict.fromkeys(labels, 1)).grouped()


def test_any_sheet_can_be_chosen(read):
    book = workbook([["x"], [1], [3]], [["x"], [10], [30]])
    assert [read(book, sheet=sheet).mean for sheet in (None, 1, "sheet1")] == [2, 20, 20]
    with pytest.raises(s.InputError, match=r"no sheet “May”.*“Sheet1”"):
        read(book, sheet="May")


@pytest.mark.parametrize(
    "content",
    [
        *(
            altered(workbook([[1], [3]]), b'r="A2"', b'r="%b"' % far)
            for far in (b"GR32000", b"CQ1000000", b"XFD1048576")
        ),
        ods([[1]], down=1_000_000, across=90),
    ],
    ids=lambda value: "",
)
def test_a_small_workbook_with_a_huge_sheet_is_refused(read, content):
    assert len(content) < 6_000
    with pytest.raises(s.InputError, match="6,000,000 cells"):
        read(content)


def test_cells_that_are_only_formatted_are_passed_over(read):
    blank = b'<row r="1000000"><c r="XFD1000000" s="0"/></row></sheetData>'
    assert read(altered(workbook([["x"], [1], [3]]), b"</sheetData>", blank)).mean == 2
