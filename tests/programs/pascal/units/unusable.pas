uses one, two, three in 'lib/three.pas', math, good, good;
begin writeln(max(1, 2)) end.
//- one.pas
program one; begin end.
//- two.pas
unit deux; interface implementation end.
//- math.pas
program exercise; begin end.
//- good.pas
unit good; interface uses good; implementation end.

// error[missing-unit]: cannot use the unit `one`: `one.pas` does not start with `unit`
// error[missing-unit]: cannot use the unit `two`: `two.pas` holds the unit `deux`
// error[missing-unit]: cannot use the unit `three`: there is no file `lib/three.pas`
// error[duplicate-declaration]: the unit `good` is listed twice
// error[invalid-declaration]: a unit cannot use itself
// status: 1
