type
  TA = class n: integer; procedure Act; virtual; abstract; end;
  TB = class(TA) m: integer; end;
var a, other: TA;
begin
  a := TA.Create; other := a;
  other := TB.Create; a.Free
end.

// run: --leaks
// stderr: warning: 1 object made here was never disposed of (24 bytes)
// stderr:  --> a.pas:7:12
// stderr:   |
// stderr: 7 |   other := TB.Create; a.Free
// stderr:   |            ^^^^^^^^^
// stderr:
// status: 0
