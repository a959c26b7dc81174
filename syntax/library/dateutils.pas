{ The unit dateutils: the parts of dates and times, and the distances between them. }
unit DateUtils;

{$mode objfpc}{$H+}

interface

uses
  SysUtils;

const
  { The days in a week. }
  DaysPerWeek = 7;
  { The months in a year. }
  MonthsPerYear = 12;
  { A result of `DayOfTheWeek`. }
  DayMonday = 1;
  { A result of `DayOfTheWeek`. }
  DayTuesday = 2;
  { A result of `DayOfTheWeek`. }
  DayWednesday = 3;
  { A result of `DayOfTheWeek`. }
  DayThursday = 4;
  { A result of `DayOfTheWeek`. }
  DayFriday = 5;
  { A result of `DayOfTheWeek`. }
  DaySaturday = 6;
  { A result of `DayOfTheWeek`. }
  DaySunday = 7;
  { A result of `MonthOf`. }
  MonthJanuary = 1;
  { A result of `MonthOf`. }
  MonthFebruary = 2;
  { A result of `MonthOf`. }
  MonthMarch = 3;
  { A result of `MonthOf`. }
  MonthApril = 4;
  { A result of `MonthOf`. }
  MonthMay = 5;
  { A result of `MonthOf`. }
  MonthJune = 6;
  { A result of `MonthOf`. }
  MonthJuly = 7;
  { A result of `MonthOf`. }
  MonthAugust = 8;
  { A result of `MonthOf`. }
  MonthSeptember = 9;
  { A result of `MonthOf`. }
  MonthOctober = 10;
  { A result of `MonthOf`. }
  MonthNovember = 11;
  { A result of `MonthOf`. }
  MonthDecember = 12;
  { An hour, as a fraction of a day. }
  OneHour = 1 / HoursPerDay;
  { A minute, as a fraction of a day. }
  OneMinute = 1 / MinsPerDay;
  { A second, as a fraction of a day. }
  OneSecond = 1 / SecsPerDay;
  { A millisecond, as a fraction of a day. }
  OneMillisecond = 1 / MSecsPerDay;
  { The days in an average month. }
  ApproxDaysPerMonth = 30.4375;
  { The days in an average year. }
  ApproxDaysPerYear = 365.25;
  { Makes `RecodeDateTime` keep a part. }
  RecodeLeaveFieldAsIs = 65535;

{ Parts }

{ The date, without the time of day. }
function DateOf(AValue: TDateTime): TDateTime;
{ The time of day, without the date. }
function TimeOf(AValue: TDateTime): TDateTime;
{ The year of a date and time. }
function YearOf(AValue: TDateTime): word;
{ The month of a date and time. }
function MonthOf(AValue: TDateTime): word;
{ The day of a date and time. }
function DayOf(AValue: TDateTime): word;
{ The hour of a date and time. }
function HourOf(AValue: TDateTime): word;
{ The minute of a date and time. }
function MinuteOf(AValue: TDateTime): word;
{ The second of a date and time. }
function SecondOf(AValue: TDateTime): word;
{ The millisecond of a date and time. }
function MilliSecondOf(AValue: TDateTime): word;
{ The same as `MonthOf`. }
function MonthOfTheYear(AValue: TDateTime): word;
{ The same as `DayOf`. }
function DayOfTheMonth(AValue: TDateTime): word;
{ The same as `HourOf`. }
function HourOfTheDay(AValue: TDateTime): word;
{ The same as `MinuteOf`. }
function MinuteOfTheHour(AValue: TDateTime): word;
{ The same as `SecondOf`. }
function SecondOfTheMinute(AValue: TDateTime): word;
{ The same as `MilliSecondOf`. }
function MilliSecondOfTheSecond(AValue: TDateTime): word;
{ 1 for Monday, up to 7 for Sunday. }
function DayOfTheWeek(AValue: TDateTime): word;
{ The number of the day in its year, counted from 1. }
function DayOfTheYear(AValue: TDateTime): word;
{ The number of the week by ISO 8601. A week is in the year of its Thursday. }
function WeekOfTheYear(AValue: TDateTime): word;
{ The same as `WeekOfTheYear`. }
function WeekOf(AValue: TDateTime): word;
{ The number of the week in the month of its Thursday. }
function WeekOfTheMonth(AValue: TDateTime): word;
{ How often this day of the week has occurred in the month, up to this date. }
function NthDayOfWeek(AValue: TDateTime): word;
{ The whole minutes since midnight. }
function MinuteOfTheDay(AValue: TDateTime): word;
{ The whole seconds since midnight. }
function SecondOfTheDay(AValue: TDateTime): longword;
{ The milliseconds since midnight. }
function MilliSecondOfTheDay(AValue: TDateTime): longword;
{ Whether the time is noon or later. }
function IsPM(AValue: TDateTime): boolean;
{ Whether the date is in a leap year. }
function IsInLeapYear(AValue: TDateTime): boolean;
{ The number of days in a year. }
function DaysInAYear(AYear: word): word;
{ The number of days in the year of a date. }
function DaysInYear(AValue: TDateTime): word;
{ The number of days in a month. }
function DaysInAMonth(AYear, AMonth: word): word;
{ The number of days in the month of a date. }
function DaysInMonth(AValue: TDateTime): word;
{ The number of weeks in a year: 52 or 53. }
function WeeksInAYear(AYear: word): word;
{ The number of weeks in the year of a date. }
function WeeksInYear(AValue: TDateTime): word;
{ Splits a date and time into its parts. }
procedure DecodeDateTime(AValue: TDateTime;
  out AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word);
{ Splits a date into its year and the number of its day. }
procedure DecodeDateDay(AValue: TDateTime; out AYear, ADayOfYear: word);
{ Splits a date into its year, week and day by ISO 8601. }
procedure DecodeDateWeek(AValue: TDateTime; out AYear, AWeekOfYear, ADayOfWeek: word);

{ Making dates }

{ Today's date. }
function Today: TDateTime;
{ Yesterday's date. }
function Yesterday: TDateTime;
{ Tomorrow's date. }
function Tomorrow: TDateTime;
{ Whether there is such a date. }
function IsValidDate(AYear, AMonth, ADay: word): boolean;
{ Whether there is such a time of day. 24:00 counts as one. }
function IsValidTime(AHour, AMinute, ASecond, AMilliSecond: word): boolean;
{ Whether there is such a date and time. }
function IsValidDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word): boolean;
{ Makes a date and time from its parts. Returns whether there is one. }
function TryEncodeDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word;
  out AValue: TDateTime): boolean;
{ The date and time with these parts. It is an error if there is none. }
function EncodeDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond,
  AMilliSecond: word): TDateTime;
{ The date with this number in its year. }
function EncodeDateDay(AYear, ADayOfYear: word): TDateTime;
{ The date with this week and day by ISO 8601. }
function EncodeDateWeek(AYear, AWeekOfYear: word; ADayOfWeek: word = 1): TDateTime;
{ The date and time with other parts. `RecodeLeaveFieldAsIs` keeps a part. }
function RecodeDateTime(AValue: TDateTime;
  AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word): TDateTime;
{ The date and time with another year. }
function RecodeYear(AValue: TDateTime; AYear: word): TDateTime;
{ The date and time with another month. }
function RecodeMonth(AValue: TDateTime; AMonth: word): TDateTime;
{ The date and time with another day. }
function RecodeDay(AValue: TDateTime; ADay: word): TDateTime;
{ The date and time with another hour. }
function RecodeHour(AValue: TDateTime; AHour: word): TDateTime;
{ The date and time with another minute. }
function RecodeMinute(AValue: TDateTime; AMinute: word): TDateTime;
{ The date and time with another second. }
function RecodeSecond(AValue: TDateTime; ASecond: word): TDateTime;
{ The date and time with another millisecond. }
function RecodeMilliSecond(AValue: TDateTime; AMilliSecond: word): TDateTime;
{ The date and time with another date. }
function RecodeDate(AValue: TDateTime; AYear, AMonth, ADay: word): TDateTime;
{ The date and time with another time. }
function RecodeTime(AValue: TDateTime; AHour, AMinute, ASecond, AMilliSecond: word): TDateTime;
{ The first moment of a year. }
function StartOfAYear(AYear: word): TDateTime;
{ The last millisecond of a year. }
function EndOfAYear(AYear: word): TDateTime;
{ The first moment of the year of a date. }
function StartOfTheYear(AValue: TDateTime): TDateTime;
{ The last millisecond of the year of a date. }
function EndOfTheYear(AValue: TDateTime): TDateTime;
{ The first moment of a month. }
function StartOfAMonth(AYear, AMonth: word): TDateTime;
{ The last millisecond of a month. }
function EndOfAMonth(AYear, AMonth: word): TDateTime;
{ The first moment of the month of a date. }
function StartOfTheMonth(AValue: TDateTime): TDateTime;
{ The last millisecond of the month of a date. }
function EndOfTheMonth(AValue: TDateTime): TDateTime;
{ The first moment of a day. }
function StartOfADay(AYear, AMonth, ADay: word): TDateTime;
{ The last millisecond of a day. }
function EndOfADay(AYear, AMonth, ADay: word): TDateTime;
{ The first moment of the day of a date. }
function StartOfTheDay(AValue: TDateTime): TDateTime;
{ The last millisecond of the day of a date. }
function EndOfTheDay(AValue: TDateTime): TDateTime;
{ The first moment of the Monday of a date's week. }
function StartOfTheWeek(AValue: TDateTime): TDateTime;
{ The last millisecond of the Sunday of a date's week. }
function EndOfTheWeek(AValue: TDateTime): TDateTime;
{ The same day some years later. }
function IncYear(AValue: TDateTime; ANumber: integer = 1): TDateTime;
{ The moment some weeks later. }
function IncWeek(AValue: TDateTime; ANumber: int64 = 1): TDateTime;
{ The moment some days later. }
function IncDay(AValue: TDateTime; ANumber: int64 = 1): TDateTime;
{ The moment some hours later. }
function IncHour(AValue: TDateTime; ANumber: int64 = 1): TDateTime;
{ The moment some minutes later. }
function IncMinute(AValue: TDateTime; ANumber: int64 = 1): TDateTime;
{ The moment some seconds later. }
function IncSecond(AValue: TDateTime; ANumber: int64 = 1): TDateTime;
{ The moment some milliseconds later. }
function IncMilliSecond(AValue: TDateTime; ANumber: int64 = 1): TDateTime;

{ Distances and comparisons }

{ The distance between two dates by the calendar. }
procedure PeriodBetween(ANow, AThen: TDateTime; out Years, Months, Days: word);
{ The whole years between two moments: of average length, or with `AExact`, by the calendar. }
function YearsBetween(ANow, AThen: TDateTime; AExact: boolean = False): integer;
{ The whole months between two moments: of average length, or with `AExact`, by the calendar. }
function MonthsBetween(ANow, AThen: TDateTime; AExact: boolean = False): integer;
{ The whole weeks between two moments. }
function WeeksBetween(ANow, AThen: TDateTime): integer;
{ The whole days between two moments. }
function DaysBetween(ANow, AThen: TDateTime): integer;
{ The whole hours between two moments. }
function HoursBetween(ANow, AThen: TDateTime): int64;
{ The whole minutes between two moments. }
function MinutesBetween(ANow, AThen: TDateTime): int64;
{ The whole seconds between two moments. }
function SecondsBetween(ANow, AThen: TDateTime): int64;
{ The whole milliseconds between two moments. }
function MilliSecondsBetween(ANow, AThen: TDateTime): int64;
{ The years between two moments, with a fraction. }
function YearSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole years are between two moments. }
function WithinPastYears(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The months between two moments, with a fraction. }
function MonthSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole months are between two moments. }
function WithinPastMonths(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The weeks between two moments, with a fraction. }
function WeekSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole weeks are between two moments. }
function WithinPastWeeks(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The days between two moments, with a fraction. }
function DaySpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole days are between two moments. }
function WithinPastDays(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The hours between two moments, with a fraction. }
function HourSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole hours are between two moments. }
function WithinPastHours(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The minutes between two moments, with a fraction. }
function MinuteSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole minutes are between two moments. }
function WithinPastMinutes(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The seconds between two moments, with a fraction. }
function SecondSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole seconds are between two moments. }
function WithinPastSeconds(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ The milliseconds between two moments, with a fraction. }
function MilliSecondSpan(ANow, AThen: TDateTime): double;
{ Whether at most this many whole milliseconds are between two moments. }
function WithinPastMilliSeconds(ANow, AThen: TDateTime; ANumber: int64): boolean;
{ -1 if `A` has the earlier moment, 0 if both have the same, and 1 otherwise. }
function CompareDateTime(A, B: TDateTime): integer;
{ Whether both have the same moment. }
function SameDateTime(A, B: TDateTime): boolean;
{ -1 if `A` has the earlier date, 0 if both have the same, and 1 otherwise. }
function CompareDate(A, B: TDateTime): integer;
{ Whether both have the same date. }
function SameDate(A, B: TDateTime): boolean;
{ -1 if `A` has the earlier time of day, 0 if both have the same, and 1 otherwise. }
function CompareTime(A, B: TDateTime): integer;
{ Whether both have the same time of day. }
function SameTime(A, B: TDateTime): boolean;
{ Whether both are on the same day. }
function IsSameDay(AValue, ABasis: TDateTime): boolean;
{ Whether both are in the same month of the same year. }
function IsSameMonth(AValue, ABasis: TDateTime): boolean;
{ Whether the date is today's. }
function IsToday(AValue: TDateTime): boolean;

{ Other forms }

{ The seconds since 1970 began. }
function DateTimeToUnix(AValue: TDateTime; AInputIsUTC: boolean = True): int64;
{ The moment this many seconds after 1970 began. }
function UnixToDateTime(AValue: int64; AReturnUTC: boolean = True): TDateTime;
{ The Julian day number, which astronomers use. }
function DateTimeToJulianDate(AValue: TDateTime): double;
{ The moment with this Julian day number. }
function JulianDateToDateTime(AValue: double): TDateTime;
{ The same moment, since in blockscope the local time is UTC. }
function UniversalTimeToLocal(UT: TDateTime): TDateTime;
{ The same moment, since in blockscope the local time is UTC. }
function LocalTimeToUniversal(LT: TDateTime): TDateTime;
{ A date and time as text such as `2020-06-18T12:00:00.000Z`. }
function DateToISO8601(ADate: TDateTime; AInputIsUTC: boolean = True): string;
{ Reads a date and time by a pattern such as `yyyy-mm-dd hh:nn`. }
function ScanDateTime(const Pattern, S: string): TDateTime;

implementation

function PartsOf(AValue: TDateTime): TSystemTime;
begin
  DateTimeToSystemTime(AValue, Result);
end;

{ The milliseconds since the date 0. Before that date, the time of day still counts forwards. }
function ToMilliSeconds(AValue: TDateTime): int64;
begin
  Result := Trunc(AValue) * MSecsPerDay + Round(Abs(Frac(AValue)) * MSecsPerDay);
end;

function FromMilliSeconds(Total: int64): TDateTime;
var
  OfDay: int64;
begin
  OfDay := (Total mod MSecsPerDay + MSecsPerDay) mod MSecsPerDay;
  Result := ComposeDateTime((Total - OfDay) div MSecsPerDay, OfDay / double(MSecsPerDay));
end;

function EndOfDay(ADay: TDateTime): TDateTime;
begin
  Result := ComposeDateTime(ADay, EncodeTime(23, 59, 59, 999));
end;

function DateOf(AValue: TDateTime): TDateTime;
begin
  Result := Trunc(AValue);
end;

function TimeOf(AValue: TDateTime): TDateTime;
begin
  Result := Frac(AValue);
end;

function YearOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).Year;
end;

function MonthOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).Month;
end;

function DayOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).Day;
end;

function HourOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).Hour;
end;

function MinuteOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).Minute;
end;

function SecondOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).Second;
end;

function MilliSecondOf(AValue: TDateTime): word;
begin
  Result := PartsOf(AValue).MilliSecond;
end;

function MonthOfTheYear(AValue: TDateTime): word;
begin
  Result := MonthOf(AValue);
end;

function DayOfTheMonth(AValue: TDateTime): word;
begin
  Result := DayOf(AValue);
end;

function HourOfTheDay(AValue: TDateTime): word;
begin
  Result := HourOf(AValue);
end;

function MinuteOfTheHour(AValue: TDateTime): word;
begin
  Result := MinuteOf(AValue);
end;

function SecondOfTheMinute(AValue: TDateTime): word;
begin
  Result := SecondOf(AValue);
end;

function MilliSecondOfTheSecond(AValue: TDateTime): word;
begin
  Result := MilliSecondOf(AValue);
end;

function DayOfTheWeek(AValue: TDateTime): word;
begin
  Result := (DayOfWeek(AValue) + 5) mod 7 + 1;
end;

function DayOfTheYear(AValue: TDateTime): word;
begin
  Result := Trunc(AValue) - Trunc(StartOfTheYear(AValue)) + 1;
end;

function WeekOfTheYear(AValue: TDateTime): word;
begin
  Result := (DayOfTheYear(Trunc(AValue) - DayOfTheWeek(AValue) + DayThursday) + 6) div 7;
end;

function WeekOf(AValue: TDateTime): word;
begin
  Result := WeekOfTheYear(AValue);
end;

function WeekOfTheMonth(AValue: TDateTime): word;
begin
  Result := NthDayOfWeek(Trunc(AValue) - DayOfTheWeek(AValue) + DayThursday);
end;

function NthDayOfWeek(AValue: TDateTime): word;
begin
  Result := (DayOf(AValue) + 6) div 7;
end;

function MinuteOfTheDay(AValue: TDateTime): word;
begin
  Result := MilliSecondOfTheDay(AValue) div 60000;
end;

function SecondOfTheDay(AValue: TDateTime): longword;
begin
  Result := MilliSecondOfTheDay(AValue) div 1000;
end;

function MilliSecondOfTheDay(AValue: TDateTime): longword;
begin
  Result := DateTimeToTimeStamp(AValue).Time;
end;

function IsPM(AValue: TDateTime): boolean;
begin
  Result := HourOf(AValue) >= 12;
end;

function IsInLeapYear(AValue: TDateTime): boolean;
begin
  Result := IsLeapYear(YearOf(AValue));
end;

function DaysInAYear(AYear: word): word;
begin
  Result := 365 + Ord(IsLeapYear(AYear));
end;

function DaysInYear(AValue: TDateTime): word;
begin
  Result := DaysInAYear(YearOf(AValue));
end;

function DaysInAMonth(AYear, AMonth: word): word;
begin
  Result := MonthDays[IsLeapYear(AYear), AMonth];
end;

function DaysInMonth(AValue: TDateTime): word;
begin
  Result := DaysInAMonth(YearOf(AValue), MonthOf(AValue));
end;

function WeeksInAYear(AYear: word): word;
begin
  Result := WeekOf(EncodeDate(AYear, 12, 28));
end;

function WeeksInYear(AValue: TDateTime): word;
begin
  Result := WeeksInAYear(YearOf(AValue));
end;

procedure DecodeDateTime(AValue: TDateTime;
  out AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word);
begin
  DecodeDate(AValue, AYear, AMonth, ADay);
  DecodeTime(AValue, AHour, AMinute, ASecond, AMilliSecond);
end;

procedure DecodeDateDay(AValue: TDateTime; out AYear, ADayOfYear: word);
begin
  AYear := YearOf(AValue);
  ADayOfYear := DayOfTheYear(AValue);
end;

procedure DecodeDateWeek(AValue: TDateTime; out AYear, AWeekOfYear, ADayOfWeek: word);
begin
  ADayOfWeek := DayOfTheWeek(AValue);
  AWeekOfYear := WeekOf(AValue);
  AYear := YearOf(Trunc(AValue) - ADayOfWeek + DayThursday);
end;

function Today: TDateTime;
begin
  Result := Date;
end;

function Yesterday: TDateTime;
begin
  Result := Date - 1;
end;

function Tomorrow: TDateTime;
begin
  Result := Date + 1;
end;

function IsValidDate(AYear, AMonth, ADay: word): boolean;
begin
  Result := IsValidDateTime(AYear, AMonth, ADay, 0, 0, 0, 0);
end;

function IsValidTime(AHour, AMinute, ASecond, AMilliSecond: word): boolean;
begin
  Result := IsValidDateTime(1, 1, 1, AHour, AMinute, ASecond, AMilliSecond) or ((AHour = 24) and
    (AMinute + ASecond + AMilliSecond = 0));
end;

function IsValidDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word): boolean;
var
  Value: TDateTime;
begin
  Result := TryEncodeDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond, Value);
end;

function TryEncodeDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word;
  out AValue: TDateTime): boolean;
var
  OfDay: TDateTime;
begin
  Result := TryEncodeDate(AYear, AMonth, ADay, AValue) and
    TryEncodeTime(AHour, AMinute, ASecond, AMilliSecond, OfDay);
  if Result then AValue := ComposeDateTime(AValue, OfDay);
end;

procedure FailAsInvalid(const Shown: string);
begin
  raise EConvertError.Create('Invalid date/timestamp : "' + Shown + '"');
end;

procedure FailWithParts(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word);

  function Shown(Part: word; Width: integer): string;
  begin
    if Part = RecodeLeaveFieldAsIs then Result := StringOfChar('?', Width)
    else Result := IntToStr(Part).PadLeft(Width, '0');
  end;

begin
  FailAsInvalid(Shown(AYear, 4) + '-' + Shown(AMonth, 2) + '-' + Shown(ADay, 2) + ' ' +
    Shown(AHour, 2) + ':' + Shown(AMinute, 2) + ':' + Shown(ASecond, 2) + '.' +
    Shown(AMilliSecond, 3));
end;

function EncodeDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond,
  AMilliSecond: word): TDateTime;
begin
  if not TryEncodeDateTime(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond, Result) then
    FailWithParts(AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond);
end;

function EncodeDateDay(AYear, ADayOfYear: word): TDateTime;
begin
  if (ADayOfYear < 1) or (ADayOfYear > DaysInAYear(AYear)) then
    raise EConvertError.Create(Format('Year %d does not have a day number %d', [AYear,
      ADayOfYear]));
  Result := StartOfAYear(AYear) + ADayOfYear - 1;
end;

function EncodeDateWeek(AYear, AWeekOfYear: word; ADayOfWeek: word): TDateTime;
begin
  if (AWeekOfYear < 1) or (AWeekOfYear > WeeksInAYear(AYear)) or not (ADayOfWeek in [1..7]) then
    raise EConvertError.Create(Format('%d %d %d is not a valid dateweek', [AYear, AWeekOfYear,
      ADayOfWeek]));
  Result := StartOfTheWeek(EncodeDate(AYear, 1, 4)) + 7 * (AWeekOfYear - 1) + ADayOfWeek - 1;
end;

function RecodeDateTime(AValue: TDateTime;
  AYear, AMonth, ADay, AHour, AMinute, ASecond, AMilliSecond: word): TDateTime;

  function Chosen(Given, Old: word): word;
  begin
    if Given = RecodeLeaveFieldAsIs then Result := Old else Result := Given;
  end;

begin
  with PartsOf(AValue) do
    if not TryEncodeDateTime(Chosen(AYear, Year), Chosen(AMonth, Month), Chosen(ADay, Day),
      Chosen(AHour, Hour), Chosen(AMinute, Minute), Chosen(ASecond, Second), Chosen(AMilliSecond,
      MilliSecond), Result) then FailWithParts(AYear, AMonth, ADay, AHour, AMinute, ASecond,
      AMilliSecond);
end;

const
  Keep = RecodeLeaveFieldAsIs;

function RecodeYear(AValue: TDateTime; AYear: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, AYear, Keep, Keep, Keep, Keep, Keep, Keep);
end;

function RecodeMonth(AValue: TDateTime; AMonth: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, AMonth, Keep, Keep, Keep, Keep, Keep);
end;

function RecodeDay(AValue: TDateTime; ADay: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, Keep, ADay, Keep, Keep, Keep, Keep);
end;

function RecodeHour(AValue: TDateTime; AHour: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, Keep, Keep, AHour, Keep, Keep, Keep);
end;

function RecodeMinute(AValue: TDateTime; AMinute: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, Keep, Keep, Keep, AMinute, Keep, Keep);
end;

function RecodeSecond(AValue: TDateTime; ASecond: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, Keep, Keep, Keep, Keep, ASecond, Keep);
end;

function RecodeMilliSecond(AValue: TDateTime; AMilliSecond: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, Keep, Keep, Keep, Keep, Keep, AMilliSecond);
end;

function RecodeDate(AValue: TDateTime; AYear, AMonth, ADay: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, AYear, AMonth, ADay, Keep, Keep, Keep, Keep);
end;

function RecodeTime(AValue: TDateTime; AHour, AMinute, ASecond, AMilliSecond: word): TDateTime;
begin
  Result := RecodeDateTime(AValue, Keep, Keep, Keep, AHour, AMinute, ASecond, AMilliSecond);
end;

function StartOfAYear(AYear: word): TDateTime;
begin
  Result := EncodeDate(AYear, 1, 1);
end;

function EndOfAYear(AYear: word): TDateTime;
begin
  Result := EndOfDay(EncodeDate(AYear, 12, 31));
end;

function StartOfTheYear(AValue: TDateTime): TDateTime;
begin
  Result := StartOfAYear(YearOf(AValue));
end;

function EndOfTheYear(AValue: TDateTime): TDateTime;
begin
  Result := EndOfAYear(YearOf(AValue));
end;

function StartOfAMonth(AYear, AMonth: word): TDateTime;
begin
  Result := EncodeDate(AYear, AMonth, 1);
end;

function EndOfAMonth(AYear, AMonth: word): TDateTime;
begin
  Result := EndOfDay(EncodeDate(AYear, AMonth, DaysInAMonth(AYear, AMonth)));
end;

function StartOfTheMonth(AValue: TDateTime): TDateTime;
begin
  Result := StartOfAMonth(YearOf(AValue), MonthOf(AValue));
end;

function EndOfTheMonth(AValue: TDateTime): TDateTime;
begin
  Result := EndOfAMonth(YearOf(AValue), MonthOf(AValue));
end;

function StartOfADay(AYear, AMonth, ADay: word): TDateTime;
begin
  Result := EncodeDate(AYear, AMonth, ADay);
end;

function EndOfADay(AYear, AMonth, ADay: word): TDateTime;
begin
  Result := EndOfDay(EncodeDate(AYear, AMonth, ADay));
end;

function StartOfTheDay(AValue: TDateTime): TDateTime;
begin
  Result := StartOfADay(YearOf(AValue), MonthOf(AValue), DayOf(AValue));
end;

function EndOfTheDay(AValue: TDateTime): TDateTime;
begin
  Result := EndOfADay(YearOf(AValue), MonthOf(AValue), DayOf(AValue));
end;

function StartOfTheWeek(AValue: TDateTime): TDateTime;
begin
  Result := Trunc(AValue) - DayOfTheWeek(AValue) + DayMonday;
end;

function EndOfTheWeek(AValue: TDateTime): TDateTime;
begin
  Result := EndOfDay(StartOfTheWeek(AValue) + 6);
end;

function IncYear(AValue: TDateTime; ANumber: integer): TDateTime;
begin
  Result := IncMonth(AValue, 12 * ANumber);
end;

function IncWeek(AValue: TDateTime; ANumber: int64): TDateTime;
begin
  Result := IncMilliSecond(AValue, ANumber * 7 * MSecsPerDay);
end;

function IncDay(AValue: TDateTime; ANumber: int64): TDateTime;
begin
  Result := IncMilliSecond(AValue, ANumber * MSecsPerDay);
end;

function IncHour(AValue: TDateTime; ANumber: int64): TDateTime;
begin
  Result := IncMilliSecond(AValue, ANumber * 3600000);
end;

function IncMinute(AValue: TDateTime; ANumber: int64): TDateTime;
begin
  Result := IncMilliSecond(AValue, ANumber * 60000);
end;

function IncSecond(AValue: TDateTime; ANumber: int64): TDateTime;
begin
  Result := IncMilliSecond(AValue, ANumber * 1000);
end;

function IncMilliSecond(AValue: TDateTime; ANumber: int64): TDateTime;
begin
  Result := FromMilliSeconds(ToMilliSeconds(AValue) + ANumber);
end;

procedure PeriodBetween(ANow, AThen: TDateTime; out Years, Months, Days: word);
var
  Early, Late: TSystemTime;
  AllMonths: integer;
begin
  if ANow > AThen then
  begin
    PeriodBetween(AThen, ANow, Years, Months, Days);
    Exit;
  end;
  Early := PartsOf(ANow);
  Late := PartsOf(AThen);
  AllMonths := 12 * (Late.Year - Early.Year) + Late.Month - Early.Month - Ord(Late.Day < Early.Day);
  Years := AllMonths div 12;
  Months := AllMonths mod 12;
  if Late.Day >= Early.Day then Days := Late.Day - Early.Day
  else Days := DaysInAMonth(Early.Year, Early.Month) - Early.Day + Late.Day;
end;

function YearsBetween(ANow, AThen: TDateTime; AExact: boolean): integer;
var
  Years, Months, Days: word;
begin
  if not AExact then Exit(Trunc(YearSpan(ANow, AThen)));
  PeriodBetween(ANow, AThen, Years, Months, Days);
  Result := Years;
end;

function MonthsBetween(ANow, AThen: TDateTime; AExact: boolean): integer;
var
  Years, Months, Days: word;
begin
  if not AExact then Exit(Trunc(MonthSpan(ANow, AThen)));
  PeriodBetween(ANow, AThen, Years, Months, Days);
  Result := 12 * Years + Months;
end;

function WeeksBetween(ANow, AThen: TDateTime): integer;
begin
  Result := MilliSecondsBetween(ANow, AThen) div (7 * MSecsPerDay);
end;

function DaysBetween(ANow, AThen: TDateTime): integer;
begin
  Result := MilliSecondsBetween(ANow, AThen) div MSecsPerDay;
end;

function HoursBetween(ANow, AThen: TDateTime): int64;
begin
  Result := MilliSecondsBetween(ANow, AThen) div 3600000;
end;

function MinutesBetween(ANow, AThen: TDateTime): int64;
begin
  Result := MilliSecondsBetween(ANow, AThen) div 60000;
end;

function SecondsBetween(ANow, AThen: TDateTime): int64;
begin
  Result := MilliSecondsBetween(ANow, AThen) div 1000;
end;

function MilliSecondsBetween(ANow, AThen: TDateTime): int64;
begin
  Result := Abs(ToMilliSeconds(ANow) - ToMilliSeconds(AThen));
end;

function YearSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) / ApproxDaysPerYear;
end;

function WithinPastYears(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := YearsBetween(ANow, AThen) <= ANumber;
end;

function MonthSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) / ApproxDaysPerMonth;
end;

function WithinPastMonths(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := MonthsBetween(ANow, AThen) <= ANumber;
end;

function WeekSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) / 7;
end;

function WithinPastWeeks(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := WeeksBetween(ANow, AThen) <= ANumber;
end;

function DaySpan(ANow, AThen: TDateTime): double;
begin
  Result := MilliSecondsBetween(ANow, AThen) / double(MSecsPerDay);
end;

function WithinPastDays(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := DaysBetween(ANow, AThen) <= ANumber;
end;

function HourSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) * HoursPerDay;
end;

function WithinPastHours(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := HoursBetween(ANow, AThen) <= ANumber;
end;

function MinuteSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) * MinsPerDay;
end;

function WithinPastMinutes(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := MinutesBetween(ANow, AThen) <= ANumber;
end;

function SecondSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) * SecsPerDay;
end;

function WithinPastSeconds(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := SecondsBetween(ANow, AThen) <= ANumber;
end;

function MilliSecondSpan(ANow, AThen: TDateTime): double;
begin
  Result := DaySpan(ANow, AThen) * MSecsPerDay;
end;

function WithinPastMilliSeconds(ANow, AThen: TDateTime; ANumber: int64): boolean;
begin
  Result := MilliSecondsBetween(ANow, AThen) <= ANumber;
end;

function Order(A, B: int64): integer;
begin
  Result := Ord(A > B) - Ord(A < B);
end;

function CompareDateTime(A, B: TDateTime): integer;
begin
  Result := Order(ToMilliSeconds(A), ToMilliSeconds(B));
end;

function SameDateTime(A, B: TDateTime): boolean;
begin
  Result := CompareDateTime(A, B) = 0;
end;

function CompareDate(A, B: TDateTime): integer;
begin
  Result := Order(Trunc(A), Trunc(B));
end;

function SameDate(A, B: TDateTime): boolean;
begin
  Result := CompareDate(A, B) = 0;
end;

function CompareTime(A, B: TDateTime): integer;
begin
  Result := Order(MilliSecondOfTheDay(A), MilliSecondOfTheDay(B));
end;

function SameTime(A, B: TDateTime): boolean;
begin
  Result := CompareTime(A, B) = 0;
end;

function IsSameDay(AValue, ABasis: TDateTime): boolean;
begin
  Result := SameDate(AValue, ABasis);
end;

function IsSameMonth(AValue, ABasis: TDateTime): boolean;
begin
  Result := StartOfTheMonth(AValue) = StartOfTheMonth(ABasis);
end;

function IsToday(AValue: TDateTime): boolean;
begin
  Result := SameDate(AValue, Date);
end;

function DateTimeToUnix(AValue: TDateTime; AInputIsUTC: boolean): int64;
begin
  Result := Round((ToMilliSeconds(RecodeMilliSecond(AValue,
    0)) - int64(UnixDateDelta) * MSecsPerDay) / 1000);
end;

function UnixToDateTime(AValue: int64; AReturnUTC: boolean): TDateTime;
begin
  Result := IncSecond(UnixDateDelta, AValue);
end;

function DateTimeToJulianDate(AValue: TDateTime): double;
begin
  Result := AValue + 2415018.5;
end;

function JulianDateToDateTime(AValue: double): TDateTime;
begin
  Result := AValue - 2415018.5;
end;

function UniversalTimeToLocal(UT: TDateTime): TDateTime;
begin
  Result := UT;
end;

function LocalTimeToUniversal(LT: TDateTime): TDateTime;
begin
  Result := LT;
end;

function DateToISO8601(ADate: TDateTime; AInputIsUTC: boolean): string;
begin
  Result := FormatDateTime('yyyy"-"mm"-"dd"T"hh":"nn":"ss"."zzz"Z"', ADate);
end;

function ScanDateTime(const Pattern, S: string): TDateTime;
var
  InPattern, At, Count: integer;
  Year, Month, Day, Hour, Minute, Second, MilliSecond: word;
  Letter, Previous, Quote: char;

  procedure Fail(const Complaint: string);
  begin
    raise EConvertError.Create(Format('%s at pattern position %d, string position %d.', [Complaint,
      InPattern, At]));
  end;

  function Number(MostDigits: integer): word;
  var
    Start: integer;
  begin
    Start := At;
    if Count > MostDigits then MostDigits := Count;
    while (At - Start < MostDigits) and IsDelimiter('0123456789', S, At) do Inc(At);
    if At = Start then Fail('No digits');
    Result := StrToInt(Copy(S, Start, At - Start));
  end;

  function OneOf(const Names: array of string): word;
  var
    I: integer;
  begin
    for I := 0 to High(Names) do
      if SameText(Copy(S, At, Length(Names[I])), Names[I]) then
      begin
        Inc(At, Length(Names[I]));
        Exit(I + 1);
      end;
    Fail('No known name');
  end;

  procedure Expect(C: char);
  begin
    Count := 1;
    if Copy(S, At, 1) <> C then Fail('Mismatch char "' + Copy(S, At, 1) + '" <> "' + C + '"');
    Inc(At);
  end;

begin
  DecodeDateTime(0, Year, Month, Day, Hour, Minute, Second, MilliSecond);
  InPattern := 1;
  At := 1;
  Previous := ' ';
  Quote := #0;
  while (InPattern <= Length(Pattern)) and (At <= Length(S)) do
  begin
    Letter := UpCase(Pattern[InPattern]);
    Count := 1;
    while UpCase(Copy(Pattern, InPattern + Count, 1)) = Letter do Inc(Count);
    if (Letter = Quote) or ((Quote = #0) and (Letter in ['"', ''''])) then
    begin
      if Quote = #0 then Quote := Letter else Quote := #0;
      Count := 1;
    end
    else if Quote <> #0 then Expect(Pattern[InPattern])
    else if SameText(Copy(Pattern, InPattern, 5), 'am/pm') then
    begin
      Count := 5;
      Hour := Hour mod 12 + 12 * (OneOf(['am', 'pm']) - 1);
    end
    else
      case Letter of
        'Y':
          begin
            Year := Number(2);
            if Count <= 2 then Year := YearOf(StrToDate('1-1-' + IntToStr(Year), 'd/m/y', '-'));
          end;
        'M':
          if Previous = 'H' then Minute := Number(2)
          else if Count = 3 then Month := OneOf(DefaultFormatSettings.ShortMonthNames)
          else if Count > 3 then Month := OneOf(DefaultFormatSettings.LongMonthNames)
          else Month := Number(2);
        'D':
          if Count = 3 then OneOf(DefaultFormatSettings.ShortDayNames)
          else if Count > 3 then OneOf(DefaultFormatSettings.LongDayNames)
          else Day := Number(2);
        'H': Hour := Number(2);
        'N': Minute := Number(2);
        'S': Second := Number(2);
        'Z': MilliSecond := Number(3);
        '?': Inc(At, Count);
        '/': Expect(DefaultFormatSettings.DateSeparator);
        ':': Expect(DefaultFormatSettings.TimeSeparator);
      else
        Expect(Pattern[InPattern]);
      end;
    if Letter <> ':' then Previous := Letter;
    Inc(InPattern, Count);
  end;
  Result := ComposeDateTime(EncodeDate(Year, Month, Day), EncodeTime(Hour, Minute, Second,
    MilliSecond));
end;

end.
