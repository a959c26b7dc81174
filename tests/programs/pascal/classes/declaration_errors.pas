type
  TLater = class;
  IRun = interface procedure Run; end;
  TA = class
    n: integer;
    procedure Plain;
    procedure Virt(n: integer); virtual;
    procedure Bodiless;
    property P: string read n write Missing;
  end;
  TB = class(TA, IRun)
    procedure Plain; override;
    procedure Virt; override;
    n2, n2: integer;
  end;
  TC = class(integer) end;
procedure TA.Plain; begin end;
procedure TA.Virt(m: real); begin end;
procedure TB.Plain; begin end;
procedure TB.Virt; begin end;
procedure TB.Extra; begin n := 'x' end;
procedure TNone.Extra; begin unknown := 1 end;
begin end.

// error[invalid-declaration]: `TLater` is announced, but never defined
// error[invalid-declaration]: the method `Bodiless` has no body
// error[type-mismatch]: `n` does not suit this property, which needs a field of type `string`, or a function that gives one
// error[undeclared-name]: `TA` has no field or method `Missing` before this
// error[invalid-declaration]: `TB` lacks the method `Run` of `IRun`
// error[invalid-declaration]: `Plain` cannot override: the inherited one is not `virtual`
// error[invalid-declaration]: `Virt` cannot override: its heading differs from that of the inherited one
// error[duplicate-declaration]: `n2` is declared twice
// error[invalid-declaration]: `TC` cannot descend from `integer`
// error[invalid-declaration]: this heading of `Virt` differs from the one in its type
// error[invalid-declaration]: `TB` does not declare this method `Extra`
// error[type-mismatch]: an integer is needed here, but this is a character
// error[undeclared-name]: `TNone` is not declared
// status: 1
