procedure a(x: integer); overload; begin write('integer ') end;
procedure a(x: byte); overload; begin write('byte ') end;
procedure b(x: int64); overload; begin write('int64 ') end;
procedure b(x: word); overload; begin write('word ') end;
procedure b(x: shortint); overload; begin write('shortint ') end;
procedure c(x: int64); overload; begin write('int64 ') end;
procedure c(x: qword); overload; begin write('qword ') end;
var w: cardinal; i: integer; q: qword;
begin
  a(1); a(127); a(128); a(256); a(-1); writeln;
  b(1); b(200); b(300); b(40000); b(70000); writeln;
  c(1); c(200); c(w); c(i); c(q); writeln
end.

// stdout: "integer integer byte integer integer \n"
// stdout: "shortint word int64 word int64 \n"
// stdout: "int64 qword qword int64 qword \n"
