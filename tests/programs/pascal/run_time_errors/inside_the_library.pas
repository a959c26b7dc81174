uses dateutils;
begin
  writeln(DaysInAMonth(2020, 13))
end.

// error: subscript 13 is outside the bounds 1..12 in `MonthDays[IsLeapYear(AYear), AMonth]`
// status: 3
