uses hidden;
type
  TA = class
    n: integer;
    procedure Act;
    property Fixed: integer read n;
  strict private
    secret: integer;
  end;
  TB = class end;
procedure TA.Act; begin inherited Nothing end;
var a: TA; b: TB; h: THidden;
begin
  a.Acts; TA.Act; a.Fixed := 1; inc(a.Fixed); a.secret := TA.n;
  b := a; writeln(a is TB); a := a.Act; writeln(a[1]);
  h.own := h.kin; inherited
end.
//- hidden.pas
unit hidden;
interface
type THidden = class private own: integer; protected kin: integer end;
implementation
end.

// error[undeclared-name]: `TA` has no inherited member `Nothing`
// error[undeclared-name]: `TA` has no member `Acts`
// error[misused-name]: `Act` belongs to an object, but there is only its type here
// error[misused-name]: the property `Fixed` has no `write`, so it cannot be assigned
// error[misused-name]: a variable is needed here, because it will be changed
// error[misused-name]: `secret` is private, so it cannot be used here
// error[misused-name]: `n` belongs to an object, but there is only its type here
// error[type-mismatch]: an object of type `TB` is needed here, but this is an object of type `TA`
// error[type-mismatch]: an object of type `TA` can never be a `TB`
// error[type-mismatch]: `Act` is a procedure, which gives no value
// error[type-mismatch]: only an array takes a subscript, but this is an object of type `TA`
// error[misused-name]: `own` is private, so it cannot be used here
// error[misused-name]: `kin` is protected, so it cannot be used here
// error[misused-name]: `inherited` can be used only in a method
// status: 1
