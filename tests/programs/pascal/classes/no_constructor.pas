type TA = object constructor Init; procedure Act; virtual; end;
constructor TA.Init; begin end;
procedure TA.Act; begin end;
var a: TA;
begin a.Act end.

// error: `Act` is virtual, but its class is nil or no constructor has been called
// status: 3
