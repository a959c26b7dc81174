uses parts;
begin end.
//- parts.pas
unit parts;
interface
var early: TLate;
procedure Absent;
procedure Different(n: integer);
implementation
uses late;
var early: integer;
procedure Different(n: real); begin end;
end.
//- late.pas
unit late; interface type TLate = integer; implementation end.

// error[undeclared-name]: `TLate` is not declared
// error[invalid-declaration]: `Absent` has no body in the `implementation` part
// error[duplicate-declaration]: `early` is declared twice
// error[invalid-declaration]: this heading of `Different` differs from the one in the `interface` part
// status: 1
