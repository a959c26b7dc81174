uses far, VeryLongName;
begin writeln(Distance + Long) end.
//- lib/FAR.pp
unit far; interface const Distance = 5; implementation end.
//- VERYLONG.PAS
unit VeryLongName; interface const Long = 1; implementation end.

// run:
// error[missing-unit]: cannot find the unit `far`
// status: 1

// run: --unit-path lib
// stdout: 6
