{$mode objfpc}
type TCat = class lives: integer end; TDog = class tricks: integer end;
var p: pointer;
begin p := TCat.Create; writeln(TDog(p).tricks) end.

// error: invalid cast: this object is a `TCat`, not a `TDog`
// status: 3
