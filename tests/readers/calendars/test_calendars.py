from datetime import date

import pytest

from tests.readers.books import KEY, account, duties, read, refusal, warnings

LONDON = "TZID=Europe/London"
WEEKLY = f"UID:a SUMMARY:Day DTSTART;{LONDON}:20260317T083000 DTEND;{LONDON}:20260317T170000 RRULE:FREQ=WEEKLY;COUNT=4"


def feed(*events, head=""):
    """Spaces part the lines of an event, and _ is a space."""
    body = " ".join(f"BEGIN:VEVENT {event} END:VEVENT" for event in events)
    lines = f"BEGIN:VCALENDAR VERSION:2.0 {head} {body} END:VCALENDAR".split()
    return "".join(f"{line.replace('_', ' ')}\r\n" for line in lines).encode()


def own(*events, head="", **options):
    return duties(read(feed(*events, head=head), **options))["A"]


def test_a_weekly_event_stays_at_its_time_across_a_clock_change():
    assert own(WEEKLY) == ["17 Mar 08:30 8h30", "24 Mar 08:30 8h30", "31 Mar 08:30 8h30", "7 Apr 08:30 8h30"]


def test_a_moved_deleted_or_cancelled_day_changes_alone():
    moved = f"UID:a RECURRENCE-ID;{LONDON}:20260331T083000 DTSTART;{LONDON}:20260401T100000 DURATION:PT9H"
    cancelled = f"UID:a RECURRENCE-ID;{LONDON}:20260407T083000 DTSTART;{LONDON}:20260407T083000 STATUS:CANCELLED"
    assert own(moved, f"{WEEKLY} EXDATE;{LONDON}:20260324T083000", cancelled) == ["17 Mar 08:30 8h30", "1 Apr 10:00 9h"]


@pytest.mark.parametrize(
    "deleted",
    ["EXDATE:20260331T073000Z", "EXDATE;VALUE=DATE:20260331", f"EXDATE;{LONDON}:20260331T083000,20260414T083000"],
)
def test_spellings_of_a_deleted_day(deleted):
    assert own(f"{WEEKLY} {deleted}") == ["17 Mar 08:30 8h30", "24 Mar 08:30 8h30", "7 Apr 08:30 8h30"]


def test_until_and_added_days():
    event = WEEKLY.replace("COUNT=4", "BYDAY=TU,TH;UNTIL=20260324T083000Z") + f" RDATE;{LONDON}:20260328T083000"
    assert [entry[:6] for entry in own(event)] == ["17 Mar", "19 Mar", "24 Mar", "28 Mar"]


def test_events_that_share_a_uid_are_all_kept_unless_one_is_a_later_version():
    first, second = (f"UID:a DTSTART:2026020{day}T090000 DTEND:2026020{day}T170000" for day in (2, 3))
    assert own(first, second) == ["2 Feb 09:00 8h", "3 Feb 09:00 8h"]
    assert own(first, f"{second} SEQUENCE:1") == ["3 Feb 09:00 8h"]


def test_a_recurrence_with_no_end_stops_at_to_or_after_a_year():
    endless = feed(WEEKLY.replace(";COUNT=4", ""))
    file = read(endless)
    assert len(file.rotas[0].entries) == 52
    assert "repeat with no end" in " ".join(file.summary)
    assert "16 Mar" in [entry[:6] for entry in duties(read(endless, end=date(2027, 4, 1)))["A"]]


@pytest.mark.parametrize(
    "times",
    [
        "DTSTART;VALUE=DATE:20260402 DTEND;VALUE=DATE:20260403",
        "DTSTART:20260402 DTEND:20260403",
        "DTSTART:20260402 DTEND:20260402",
        "DTSTART;VALUE=DATE:20260402",
        "DTSTART;VALUE=DATE:20260402 DURATION:P1D",
        f"DTSTART;{LONDON}:20260402T000000 DTEND;{LONDON}:20260403T000000",
        "DTSTART:20260402T000000 DTEND:20260402T235959",
        "DTSTART:20260402T000000Z DTEND:20260403T000000Z",
        "DTSTART:20260401T230000Z DTEND:20260402T230000Z",
    ],
)
@pytest.mark.parametrize("title", ["Annual_leave", "Ash_-_Study_Leave_(approved)"])
def test_spellings_of_all_day_leave(times, title):
    assert own(f"SUMMARY:{title} {times}", timezone="Europe/London") == ["2 Apr 00:00 24h leave"]


def test_leave_of_several_days_after_a_night():
    night = "SUMMARY:Night DTSTART:20260201T200000 DTEND:20260202T083000"
    assert own(night, "SUMMARY:AL DTSTART:20260202 DTEND:20260205") == ["1 Feb 20:00 12h30", "2 Feb 08:30 63h30 leave"]


def test_an_all_day_event_that_is_not_leave_needs_a_key():
    events = "SUMMARY:LD DTSTART:20260202 DTEND:20260204", "SUMMARY:Zero_day DTSTART:20260204"
    assert "'LD' in 'LD' on Mon 2 Feb 2026" in refusal(feed(*events))
    assert own(*events, key=KEY) == ["2 Feb 08:00 12h30", "3 Feb 08:00 12h30"]


def test_the_key_can_ignore_an_event_or_make_it_on_call():
    events = (f"SUMMARY:{title} DTSTART:20260202T{hour}0000 DURATION:PT2H" for title, hour in (("Gym", 10), ("OC", 18)))
    key = "code,start,end,kind,work\nGym,,,ignore,\nOC,17:00,09:00,on-call,1h"
    assert own(*events, key=key) == ["2 Feb 18:00 2h on-call 1h"]


def test_initials_in_a_title_do_not_make_a_shift_leave():
    file = read(feed("SUMMARY:Ward:_AL DTSTART:20260202T090000 DURATION:PT8H"))
    assert duties(file) == {"A": ["2 Feb 09:00 8h"]}
    assert "suggests absence" in warnings(file)


def test_times_in_utc():
    event = "DTSTART:20260706T070000Z DTEND:20260706T160000Z"
    assert own(event, timezone="Europe/London") == own(event, head="X-WR-TIMEZONE:Europe/London") == ["6 Jul 08:00 9h"]
    assert own(event, WEEKLY)[-1] == "6 Jul 08:00 9h"
    assert "are in UTC" in warnings(read(feed(event)))


def test_a_zone_as_outlook_names_it():
    zone = 'TZID="GMT_Standard_Time"'
    event = f"DTSTART;{zone}:20260706T080000 DTEND;{zone}:20260706T170000"
    assert own(event) == ["6 Jul 08:00 9h"]
    assert own(event, timezone="Europe/Paris") == ["6 Jul 09:00 9h"]


def test_a_duration_is_elapsed_time():
    assert own(f"DTSTART;{LONDON}:20261024T200000 DURATION:PT13H30M") == ["24 Oct 20:00 12h30"]


def test_the_account_names_titles_and_cancellations():
    file = read(feed(WEEKLY, "SUMMARY:Night STATUS:CANCELLED DTSTART:20260404T200000 DURATION:PT12H"))
    assert "'Day' means a shift. It is used 4 times." in account(file)
    assert "Skipped because the duty is cancelled: 'Night' on Sat 4 Apr 2026." in account(file)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_calendar_saved_again_by_an_editor(encoding):
    text = feed(WEEKLY.replace("Day", "Journée")).decode().replace("\r\n", " \n\n")
    assert duties(read(text.encode(encoding)))["A"] == own(WEEKLY)


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ("SUMMARY:Day DTSTART:2026-02-31", "the event 'Day': DTSTART cannot be read"),
        ("SUMMARY:Day", "the event 'Day': it has no start"),
        ("DTSTART:20260202T170000 DTEND:20260202T090000", "ends before it starts"),
        (WEEKLY.replace("WEEKLY", "SECONDLY"), "over the limit"),
        (WEEKLY.replace("COUNT=4", "COUNT=999999999"), "more than 20 years"),
        (WEEKLY.replace("WEEKLY;COUNT=4", "HOURLY;COUNT=99999"), "more than 50,000 occurrences"),
        (WEEKLY.replace("WEEKLY;COUNT=4", "DAILY;BYMONTH=2;BYMONTHDAY=30"), "is not supported"),
        (WEEKLY.replace("WEEKLY;COUNT=4", "MONTHLY;BYMONTH=2;BYMONTHDAY=30"), "matches no day"),
    ],
)
def test_a_bad_event_is_named(event, message):
    assert message in refusal(feed(event))


def test_a_calendar_that_was_cut_short():
    assert "cut short" in refusal(feed(WEEKLY, WEEKLY)[:-120])


@pytest.mark.parametrize("zone", ["", f";{LONDON}"])
def test_a_recurrence_until_a_date_includes_that_day(zone):
    event = f"DTSTART{zone}:20260601T083000 DURATION:PT8H RRULE:FREQ=DAILY;UNTIL=20260602"
    assert own(event) == ["1 Jun 08:30 8h", "2 Jun 08:30 8h"]


def test_a_recurrence_in_utc_keeps_the_clock_of_the_calendars_zone():
    event = "DTSTART:20260323T083000Z DURATION:PT8H RRULE:FREQ=WEEKLY;COUNT=2"
    assert own(event, head="X-WR-TIMEZONE:Europe/London") == ["23 Mar 08:30 8h", "30 Mar 08:30 8h"]


def test_a_recurring_event_that_ends_before_it_starts():
    assert "ends before it starts" in refusal(feed(WEEKLY.replace("T170000", "T070000")))


def test_a_recurring_duration_is_the_time_that_elapses():
    night = f"DTSTART;{LONDON}:20261017T200000 DURATION:PT12H30M RRULE:FREQ=WEEKLY;COUNT=2"
    assert own(night) == ["17 Oct 20:00 12h30", "24 Oct 20:00 11h30"]  # by the clock


def test_a_day_that_is_moved_or_added_by_its_date_alone():
    moved = f"UID:a RECURRENCE-ID;VALUE=DATE:20260324 DTSTART;{LONDON}:20260325T100000 DTEND;{LONDON}:20260325T220000"
    assert own(f"{WEEKLY} RDATE;VALUE=DATE:20260318", moved)[:4] == [
        *("17 Mar 08:30 8h30", "18 Mar 08:30 8h30", "25 Mar 10:00 12h", "31 Mar 08:30 8h30")
    ]


def test_a_change_to_one_day_and_all_that_follow():
    later = f"UID:a RECURRENCE-ID;RANGE=THISANDFUTURE;{LONDON}:20260331T083000 DTSTART;{LONDON}:20260331T120000"
    assert own(WEEKLY, f"{later} DURATION:PT6H")[1:] == ["24 Mar 08:30 8h30", "31 Mar 12:00 6h", "7 Apr 12:00 6h"]


def test_a_series_that_starts_late_or_runs_for_decades():
    old = f"UID:b DTSTART;{LONDON}:20240101T080000 DURATION:PT1H"
    assert len(own(old, WEEKLY.replace(";COUNT=4", ""))) == 1 + 52
    decades = WEEKLY.replace("COUNT=4", "UNTIL=20991231T000000Z")
    assert "--to" in refusal(feed(decades))
    assert own(decades, end=date(2026, 3, 31))[2] == "31 Mar 08:30 8h30"


@pytest.mark.parametrize("zone", ["Europe/London", "GMT_Standard_Time"])
def test_one_event_elsewhere_does_not_move_the_wards_clock(zone):
    series = "UID:a DTSTART:20260601T070000Z DTEND:20260601T160000Z RRULE:FREQ=DAILY;COUNT=2"
    abroad = "UID:b DTSTART;TZID=America/Chicago:20260608T090000 DURATION:PT1H"
    assert own(series, abroad, head=f"X-WR-TIMEZONE:{zone}") == ["1 Jun 08:00 9h", "2 Jun 08:00 9h", "8 Jun 15:00 1h"]


def test_a_zone_that_one_file_defines_never_reaches_the_next():
    for offset, start in (("+0530", "14:30"), ("+0100", "19:00")):
        rule = f"BEGIN:STANDARD DTSTART:16010101T000000 TZOFFSETFROM:{offset} TZOFFSETTO:{offset} END:STANDARD"
        zone, event = (
            f"BEGIN:VTIMEZONE TZID:Ours {rule} END:VTIMEZONE",
            "DTSTART;TZID=Ours:20260202T200000 DURATION:PT9H",
        )
        assert own(event, head=zone, timezone="Europe/London") == [f"2 Feb {start} 9h"]
        in_utc = "DTSTART:20260202T190000Z DURATION:PT9H"
        assert own(event, head=zone) == ["2 Feb 20:00 9h"]
    assert own(in_utc, head=f"X-WR-TIMEZONE:Ours {zone}") == ["2 Feb 20:00 9h"]
