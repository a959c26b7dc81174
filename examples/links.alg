begin
  comment The static link is not the dynamic link.
    show is declared in outer, but called from inner, which has an x of its own.
    Its dynamic link leads to its caller. Its static link leads to the x it means;

  procedure outer(x); value x; integer x;
  begin
    procedure show;
      outinteger(1, x);

    procedure inner(x); value x; integer x;
      show;

    inner(x + 1)
  end outer;

  outer(1);
  outstring(1, "\n")
end
