{$modeswitch advancedrecords}{$modeswitch typehelpers}{$H+}
type
  TVec = record
    x, y: integer;
    constructor Create(ax, ay: integer);
    function Dot(const o: TVec): integer;
    procedure Scale(k: integer);
    class function Zero: TVec; static;
    class operator +(const a, b: TVec): TVec;
    class operator -(const a: TVec): TVec;
    class operator =(const a, b: TVec): boolean;
    class operator :=(n: integer): TVec;
    class operator explicit(const v: TVec): integer;
  end;
  TPair = record a, b: integer end;
  TPairHelper = record helper for TPair function Sum: integer; end;
  TIntHelper = type helper for integer procedure Twice; function Text: string; end;
  TObjectHelper = class helper for TObject function Shout: string; end;
constructor TVec.Create(ax, ay: integer); begin x := ax; y := ay end;
function TVec.Dot(const o: TVec): integer; begin result := x * o.x + y * o.y end;
procedure TVec.Scale(k: integer); begin x *= k; self.y *= k end;
class function TVec.Zero: TVec; begin result := TVec.Create(0, 0) end;
class operator TVec.+(const a, b: TVec): TVec; begin result.x := a.x + b.x; result.y := a.y + b.y end;
class operator TVec.-(const a: TVec): TVec; begin result := TVec.Create(-a.x, -a.y) end;
class operator TVec.=(const a, b: TVec): boolean; begin result := (a.x = b.x) and (a.y = b.y) end;
class operator TVec.:=(n: integer): TVec; begin result := TVec.Create(n, n) end;
class operator TVec.explicit(const v: TVec): integer; begin result := v.x end;
function TPairHelper.Sum: integer; begin result := a + self.b end;
procedure TIntHelper.Twice; begin self := self * 2 end;
function TIntHelper.Text: string; begin str(self, result) end;
function TObjectHelper.Shout: string; begin result := ClassName + '!' end;
operator * (p: TPair; k: integer) r: TPair; begin r.a := p.a * k; r.b := p.b * k end;
operator * (k: integer; p: TPair): TPair; begin result := p * k end;
operator < (p, q: TPair): boolean; begin result := p.Sum < q.Sum end;
const Start: TVec = (x: 1; y: 2);
var v: TVec; p: TPair; n: integer;
begin
  v := Start + TVec.Create(3, 4) + 1; v.Scale(2); v += TVec.Zero;
  writeln(v.x, ' ', (-v).y, ' ', v.Dot(2), ' ', v = v, ' ', v <> Start, ' ', integer(v));
  p.a := 1; p.b := 2; n := 21; n.Twice;
  writeln((2 * p * 3).Sum, ' ', p < p * 2, ' ', n.Text + '.', ' ', TInterfacedObject.Create.Shout)
end.

// stdout: 10 -14 48 TRUE TRUE 10
// stdout: 18 TRUE 42. TInterfacedObject!
