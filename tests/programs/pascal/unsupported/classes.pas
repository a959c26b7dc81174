program p(input, output);
type t = class end; var v: t;
begin v := t.create; v.free end.

// error[unsupported-feature]: a class, an object or an interface is not supported
// status: 1
