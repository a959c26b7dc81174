{ A standard file has an empty name, so `rewrite` opens it on standard output. }
begin
  close(stderr);
  rewrite(stderr);
  writeln(stderr, 'on standard output')
end.

// stdout: on standard output
