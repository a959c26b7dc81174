unit a;
interface
implementation
end.

// error[missing-program]: this file holds no program to run
// status: 1
