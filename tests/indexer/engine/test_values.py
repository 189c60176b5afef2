import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.indexer.engine.values import comparable

PLAIN_FORMS = {
    "6000": ["6,000", "６，０００", "¥6,000", "\\6,000", "6,000円", " 6000 ", "6千円", "$6,000"],
    "-1200.5": ["△1,200.5", "▲1,200.5", "−1200.5", "-¥1,200.5"],
    "350000000": ["3億5,000万", "3.5億円"],
    "0.125": ["12.5%"],
    "2019-04-01": [
        *("2019/4/1", "2019.04.01", "2019-4-1", "2019年4月1日", "２０１９年４月１日（月）", "2019/4/1 0:00"),
        *("平成31年4月1日", "平成三十一年四月一日", "H31.4.1", "平31/04/01", "1-Apr-2019", "April 1, 2019"),
    ],
    "2019-05-01 21:30:00": ["令和元年5月1日 午後9時30分", "㋿1年5月1日 21:30", "R1.5.1 9:30 PM"],
    "2019-04": ["2019年4月", "2019/4"],
    "1980": ["昭和55年"],
    "060-0001": ["〒060-0001"],
}


@pytest.mark.parametrize(("plain", "written"), PLAIN_FORMS.items())
def test_each_way_to_write_a_value_has_one_plain_form(plain, written):
    assert [comparable(text) for text in written] == [plain] * len(written)


@pytest.mark.parametrize(
    "text", ["1/2/1980", "1,23", "1.2.3", "2019/2/30", "03-1234-5678", "007", "A4", "年"]
)
def test_what_is_in_doubt_stays_as_it_is(text):
    assert comparable(text) == text


@given(st.dates().filter(lambda day: 1000 <= day.year < 3000), st.integers())
def test_any_date_or_whole_number_as_excel_shows_it(day, number):
    assert comparable(f"{day.year}/{day.month}/{day.day}") == day.isoformat()
    assert comparable(f"{number % 10**20:,}") == str(number % 10**20)
