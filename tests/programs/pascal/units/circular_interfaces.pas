uses hen;
begin writeln(Hens) end.
//- hen.pas
unit hen; interface uses egg; const Hens = Eggs + 1; implementation end.
//- egg.pas
unit egg; interface uses hen; const Eggs = Hens + 1; implementation end.

// error[invalid-declaration]: the interface of `hen` uses this unit too, directly or through other units
// error[invalid-declaration]: the interface of `egg` uses this unit too, directly or through other units
// status: 1
