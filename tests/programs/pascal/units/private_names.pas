uses tally;
begin
  Add(secret + tally.nothing + Base)
end.
//- tally.pas
unit tally;
interface
uses bases;
procedure Add(n: integer);
implementation
var secret: integer;
procedure Add(n: integer); begin secret := secret + n + Base end;
end.
//- bases.pas
unit bases; interface const Base = 1; implementation end.

// stderr: error[undeclared-name]: `secret` is not declared
// stderr:  --> a.pas:3:7
// stderr:   |
// stderr: 3 |   Add(secret + tally.nothing + Base)
// stderr:   |       ^^^^^^
// stderr:   |
// stderr:  ::: tally.pas:6:5
// stderr:   |
// stderr: 6 | var secret: integer;
// stderr:   |     ------ declared here
// stderr:   |
// stderr:   = help: the unit `tally` has it, but other files see only its `interface` part
// stderr:
// stderr: error[undeclared-name]: `nothing` is not declared in `tally`
// stderr:  --> a.pas:3:22
// stderr:   |
// stderr: 3 |   Add(secret + tally.nothing + Base)
// stderr:   |                      ^^^^^^^
// stderr:
// stderr: error[undeclared-name]: `Base` is not declared
// stderr:  --> a.pas:3:32
// stderr:   |
// stderr: 3 |   Add(secret + tally.nothing + Base)
// stderr:   |                                ^^^^
// stderr:   |
// stderr:  ::: bases.pas:1:29
// stderr:   |
// stderr: 1 | unit bases; interface const Base = 1; implementation end.
// stderr:   |                             ---- declared here
// stderr:   |
// stderr:   = help: the unit `bases` has it; add `bases` after `uses`
// stderr:
// status: 1
