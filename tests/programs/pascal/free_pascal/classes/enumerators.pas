type
  TDown = class
    FCurrent: integer;
    function MoveNext: boolean;
    destructor Destroy; override;
    property Current: integer read FCurrent;
  end;
  TCount = class
    from: integer;
    function GetEnumerator: TDown;
  end;
function TDown.MoveNext: boolean; begin dec(FCurrent); result := FCurrent >= 0 end;
destructor TDown.Destroy; begin writeln('end') end;
function TCount.GetEnumerator: TDown; begin result := TDown.Create; result.FCurrent := from end;
procedure Search(c: TCount); var i: integer; begin for i in c do if i = 2 then exit; writeln('none') end;
var c: TCount; i, j: integer;
begin
  c := TCount.Create; c.from := 4;
  for i in c do begin if i = 2 then continue; for j in c do if j < i then break else write(i, j, ' ') end;
  Search(c)
end.

// stdout: 33 end
// stdout: 13 12 11 end
// stdout: 03 02 01 00 end
// stdout: end
// stdout: end
