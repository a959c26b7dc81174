program list(output);
type
  link = ^node;
  node = record key: integer; next: link end;
var
  head: link;

procedure push(var onto: link; key: integer);
var fresh: link;
begin
  new(fresh);
  fresh^.key := key;
  fresh^.next := onto;
  onto := fresh
end;

begin
  head := nil;
  push(head, 7);
  push(head, 8);
  writeln(head^.key)
end.
