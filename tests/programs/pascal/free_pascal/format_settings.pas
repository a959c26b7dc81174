{$mode objfpc}{$H+}
uses sysutils;
var own: TFormatSettings; t: TDateTime; x: double; i: integer;
begin
  t := EncodeDate(2021, 4, 3) + EncodeTime(15, 6, 7, 89);
  writeln(DateToStr(t), ' ', TimeToStr(t), ' ', DateTimeToStr(t), ' ', DateTimeToStr(Trunc(t)), ' ', DayOfWeek(t));
  writeln(FormatDateTime('ddd dddd d/m/yyyy mmm mmmm hh:mm:ss.zzz "at" h am/pm', t), '|', FormatDateTime('dddddd t', t));
  writeln(DateToStr(IncMonth(EncodeDate(2020, 1, 31))), ' ', DateTimeToStr(StrToDateTime('3-4-2021 1:02 pm')));
  own := DefaultFormatSettings; own.DecimalSeparator := ','; own.ThousandSeparator := '.';
  own.DateSeparator := '.'; own.ShortDateFormat := 'yyyy/mm/dd';
  writeln(FloatToStr(1.5, own), ' ', FormatFloat('#,##0.00', 1234.5, own), ' ', Format('%.1f. %s %n', [2.5, 'a.b', 1234.5], own));
  writeln(StrToFloat('2,5', own):0:1, TryStrToFloat('2.5', x, own), ' ', DateToStr(t, own), ' ', DateToStr(StrToDate('2020.2.29', own)));
  FormatSettings.DecimalSeparator := ',';
  writeln(FloatToStr(0.25), ' ', Format('%6.2f', [0.25]), ' ', FloatToStrF(0.25, ffFixed, 8, 3), ' ', StrToFloatDef('0,5', 0):0:1);
  DecimalSeparator := '.'; ShortDateFormat := 'dd/mm/yyyy'; DefaultFormatSettings.DateSeparator := '/';
  writeln(FloatToStr(0.25), ' ', DateToStr(t), ' ', LongMonthNames[2], ' ', CurrToStr(1234.5));
  for i := 1 to 6 do
    try
      case i of
        1: EncodeDate(2021, 2, 30);
        2: EncodeTime(25, 1, 2, 3);
        3: StrToDate('x');
        4: StrToDate('31/2/2020');
        5: StrToTime('1:x');
        6: StrToFloat('x')
      end
    except
      on E: EConvertError do writeln(E.Message)
    end
end.

// stdout: 3-4-21 15:06:07 3-4-21 15:06:07 3-4-21 7
// stdout: Sat Saturday 3-4-2021 Apr April 03:06:07.089 at 3 pm|03 April 2021 15:06
// stdout: 29-2-20 3-4-21 13:02:00
// stdout: 1,5 1.234,50 2,5. a.b 1.234,50
// stdout: 2.5FALSE 2021.04.03 29-2-20
// stdout: 0,25   0,25 0,250 0.5
// stdout: 0.25 03/04/2021 February 1234.5
// stdout: 2021-2-30 is not a valid date specification
// stdout: 25:1:2.3 is not a valid time specification
// stdout: "\"x\" is not a valid date format\n"
// stdout: Invalid date
// stdout: "\"1:x\" is not a valid time\n"
// stdout: "\"x\" is an invalid float\n"
