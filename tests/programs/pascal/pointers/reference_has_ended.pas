var kept: PInteger;
procedure Keep(var x: integer); begin kept := @x end;
procedure Make; var large: array[1..500] of integer; begin Keep(large[7]) end;
begin Make; kept^ := 1 end.

// error: dangling pointer in `kept^`: it points to a variable of a call of `Make`, which has ended
// status: 3
