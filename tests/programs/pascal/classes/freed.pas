type
  TA = class n: integer; procedure Act; virtual; abstract; end;
  TB = class(TA) m: integer; end;
var a, other: TA;
begin
  a := TA.Create; other := a;
  a.Free;
  other.n := 1
end.

// stderr: error: dangling pointer in `other`: the object made on line 6 and disposed of on line 7 is used
// stderr:  --> a.pas:8:3
// stderr:   |
// stderr: 6 |   a := TA.Create; other := a;
// stderr:   |        --------- the object was made here
// stderr: 7 |   a.Free;
// stderr:   |   ------ and disposed of here
// stderr: 8 |   other.n := 1
// stderr:   |   ^^^^^
// stderr:
// stderr: Call stack, newest first; `in` names each frame's static link:
// stderr:   #1 program  at a.pas:8
// status: 3
