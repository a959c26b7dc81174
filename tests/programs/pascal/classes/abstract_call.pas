type
  TA = class n: integer; procedure Act; virtual; abstract; end;
  TB = class(TA) m: integer; end;
var a, other: TA;
begin
  a := TA.Create; other := a;
  a.Act
end.

// error: `Act` is abstract: `TA` does not override it
// status: 3
