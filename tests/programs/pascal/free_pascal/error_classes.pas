{$mode objfpc}{$H+}
uses sysutils;
type TShape = class procedure Draw; virtual; abstract; end;
var
  i, zero, k: integer; big: int64; r, x: real; b: byte; a: array[1..3] of integer;
  d: array of integer; s: string; f: text; g: file of integer; p: ^integer; call: procedure;
  o: TObject; shape: TShape; colour: (red, green);
begin
  zero := 0; r := 0; s := 'a'; big := high(int64); p := nil; call := nil; colour := green;
  o := TObject.Create; shape := TShape.Create;
  for i := 1 to 24 do
    try
      case i of
        1: k := 1 div zero;
        2: k := 1 mod zero;
        3: x := 1 / r;
        4: x := r / r;
        5: x := sqrt(r - 1);
        6: x := ln(r);
        7: b := 300 + zero;
        8: big := big + 1;
        9: a[zero] := 1;
        10: d[zero] := 1;
        11: s[5] := 'x';
        12: SetLength(d, zero - 1);
        13: colour := succ(colour);
        14: k := StrToInt(s);
        15: x := StrToFloat(s);
        16: s := Format('%d', [s]);
        17: begin assign(f, 'missing.txt'); reset(f) end;
        18: writeln(f, 1);
        19: reset(g);
        20: read(k);
        21: p^ := 1;
        22: call;
        23: shape := o as TShape;
        24: shape.Draw
      end;
      writeln('no error')
    except
      on E: EInOutError do writeln(i, ' ', E.Message, ' ', E.ErrorCode);
      on E: Exception do writeln(i, ' ', E.ClassName, ': ', E.Message)
    end
end.

// stdin: x
// stdout: 1 EDivByZero: Division by zero
// stdout: 2 EDivByZero: Division by zero
// stdout: 3 EZeroDivide: Floating point division by zero
// stdout: 4 EInvalidOp: Invalid floating point operation
// stdout: 5 EInvalidOp: Invalid floating point operation
// stdout: 6 EZeroDivide: Floating point division by zero
// stdout: 7 ERangeError: Range check error
// stdout: 8 EIntOverflow: Arithmetic overflow
// stdout: 9 ERangeError: Range check error
// stdout: 10 ERangeError: Range check error
// stdout: 11 ERangeError: Range check error
// stdout: 12 ERangeError: Range check error
// stdout: 13 ERangeError: Range check error
// stdout: 14 EConvertError: "a" is an invalid integer
// stdout: 15 EConvertError: "a" is an invalid float
// stdout: 16 EConvertError: Invalid argument index in format "%d"
// stdout: 17 File not found 2
// stdout: 18 File not open 103
// stdout: 19 File not assigned 102
// stdout: 20 Invalid input 106
// stdout: 21 EAccessViolation: Access violation
// stdout: 22 EAccessViolation: Access violation
// stdout: 23 EInvalidCast: Invalid type cast
// stdout: 24 EAbstractError: Abstract method called
