{ Only the nearest scopes are searched one by one. }
type TBox = class size: integer; function Deep: integer; end;
var g, hidden: integer;
function TBox.Deep: integer;
function f0: integer; var v0: integer;
function f1: integer; var v1: integer;
function f2: integer; var v2: integer;
function f3: integer; var v3, hidden: integer;
function f4: integer; var v4: integer;
function f5: integer; var v5: integer;
function f6: integer; var v6: integer;
function f7: integer; var v7: integer;
function f8: integer; var v8: integer;
function f9: integer; var v9: integer;
function f10: integer; var v10: integer;
function f11: integer; var v11: integer;
function f12: integer; var v12: integer;
function f13: integer; var v13: integer;
function f14: integer; var v14: integer;
function f15: integer; var v15: integer;
function f16: integer; var v16: integer;
function f17: integer; var v17: integer;
function f18: integer; var v18: integer;
function f19: integer; var v19: integer;
function f20: integer; var v20: integer;
function f21: integer; var v21: integer;
function f22: integer; var v22: integer;
function f23: integer; var v23: integer;
begin Deep := g + size + v0 + v7 + hidden; f1 := 5; result := 1 end;
begin v22 := 23; result := f23 end;
begin v21 := 22; result := f22 end;
begin v20 := 21; result := f21 end;
begin v19 := 20; result := f20 end;
begin v18 := 19; result := f19 end;
begin v17 := 18; result := f18 end;
begin v16 := 17; result := f17 end;
begin v15 := 16; result := f16 end;
begin v14 := 15; result := f15 end;
begin v13 := 14; result := f14 end;
begin v12 := 13; result := f13 end;
begin v11 := 12; result := f12 end;
begin v10 := 11; result := f11 end;
begin v9 := 10; result := f10 end;
begin v8 := 9; result := f9 end;
begin v7 := 8; result := f8 end;
begin v6 := 7; result := f7 end;
begin v5 := 6; result := f6 end;
begin v4 := 5; result := f5 end;
begin v3 := 4; hidden := 1000; result := f4 end;
begin v2 := 3; result := f3 end;
begin v1 := 2; f2 end;
begin v0 := 1; result := f1 end;
begin writeln(f0) end;
begin g := 100; hidden := -1; with TBox.Create do begin size := 20000; writeln(Deep) end end.

// stdout: 5
// stdout: 21109
