{$mode objfpc}{$H+}
uses sysutils, dateutils;
procedure Show(t: TDateTime); begin writeln(FormatDateTime('yyyy-mm-dd hh:nn:ss.zzz', t)) end;
var a, b: TDateTime; y, m, d: word; i: integer;
begin
  a := EncodeDateTime(2020, 2, 29, 13, 14, 15, 16); b := EncodeDate(2023, 1, 1);
  writeln(YearOf(a), MonthOf(a), DayOf(a), HourOf(a), MinuteOf(a), SecondOf(a), MilliSecondOf(a), IsPM(a));
  writeln(DayOfTheWeek(a), ' ', DayOfTheYear(a), ' ', WeekOf(a), ' ', WeekOf(b), ' ', DaysInMonth(a), ' ', WeeksInAYear(2020));
  writeln(YearsBetween(a, b), ' ', MonthsBetween(a, b), ' ', WeeksBetween(a, b), ' ', DaysBetween(b, a), ' ', HoursBetween(a, b));
  writeln(MinutesBetween(a, b), ' ', SecondsBetween(a, b), ' ', MilliSecondsBetween(a, b), ' ', DaySpan(a, b):0:4);
  PeriodBetween(a, b, y, m, d); writeln(y, ' ', m, ' ', d);
  Show(IncYear(a)); Show(IncWeek(a, -2)); Show(IncDay(a)); Show(IncHour(a, 11)); Show(IncSecond(b, -1));
  Show(IncMinute(EncodeDate(1800, 1, 1), -90));
  Show(StartOfTheWeek(a)); Show(EndOfTheMonth(a)); Show(EndOfTheYear(a)); Show(RecodeDay(a, 3)); Show(EncodeDateWeek(2021, 1));
  writeln(CompareDate(a, b), CompareTime(a, b), SameDate(a, DateOf(a)), IsValidDate(2021, 2, 29), DateTimeToUnix(a));
  Show(UnixToDateTime(1000000000)); writeln(DateToISO8601(a));
  Show(ScanDateTime('yyyy-mm-dd hh:nn', '2021-03-04 05:06')); Show(ScanDateTime('d mmm yyyy', '7 Sep 1999'));
  for i := 1 to 3 do
    try
      case i of
        1: EncodeDateTime(2021, 2, 30, 1, 1, 1, 1);
        2: EncodeDate(YearOf(a), 13, 1);
        3: ScanDateTime('yyyy-mm-dd', '2020/1/1')
      end
    except
      on E: EConvertError do writeln(E.Message)
    end
end.

// stdout: 202022913141516TRUE
// stdout: 6 60 9 52 29 53
// stdout: 2 34 148 1036 24874
// stdout: 1492485 89549144 89549144984 1036.4484
// stdout: 2 10 1
// stdout: 2021-02-28 13:14:15.016
// stdout: 2020-02-15 13:14:15.016
// stdout: 2020-03-01 13:14:15.016
// stdout: 2020-03-01 00:14:15.016
// stdout: 2022-12-31 23:59:59.000
// stdout: 1799-12-31 22:30:00.000
// stdout: 2020-02-24 00:00:00.000
// stdout: 2020-02-29 23:59:59.999
// stdout: 2020-12-31 23:59:59.999
// stdout: 2020-02-03 13:14:15.016
// stdout: 2021-01-04 00:00:00.000
// stdout: -11TRUEFALSE1582982055
// stdout: 2001-09-09 01:46:40.000
// stdout: 2020-02-29T13:14:15.016Z
// stdout: 2021-03-04 05:06:00.000
// stdout: 1999-09-07 00:00:00.000
// stdout: Invalid date/timestamp : "2021-02-30 01:01:01.001"
// stdout: 2020-13-1 is not a valid date specification
// stdout: Mismatch char "/" <> "-" at pattern position 5, string position 5.
