program p(input, output);
var i: integer;
begin if i > 1 and i < 5 then; if 1 < i < 5 then end.

// error[syntax-error]: comparisons need parentheses around them here
// error[type-mismatch]: `<` cannot compare a Boolean value with an integer
// status: 1
