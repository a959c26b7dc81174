type
  TA = class n: integer; procedure Act; virtual; abstract; end;
  TB = class(TA) m: integer; end;
var a, other: TA;
begin
  a := TA.Create; other := a;
  TB(a).m := 1
end.

// error: invalid cast: this object is a `TA`, not a `TB`
// status: 3
