using System.Globalization;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Tests.Formats;

public class SpellingTests
{
    [Theory]
    [InlineData(172_800_000, "PT48H|pt48h|P2D|P1DT24H|P0Y0M2DT0H0M0S|48h|48 H|48 hours|48 hrs.|2d|1d 24h|1 day, 24 hours|2880 min|172800s")]
    [InlineData(172_800_000, "48:00:00|48:00|2.00:00:00|2 days, 0:00:00|T#48h|t#2d|TIME#1d_24h|LT#48h0m0s0ms")]
    [InlineData(5_400_000, "1,5h|1.5h|90 min|90m|1h30m|1h30|1:30|PT1,5H|PT1,500H|1.500h|01:30:00.000")]
    [InlineData(172_800_000, "2 00:00:00|+02 00:00:00.000000|2:00:00:00|2d 00:00|48:00 h|48 Std.|2 Tage|2 jours|2 días|48 ore")]
    [InlineData(172_800_000, "48 jam|2 880 min|48小时|48小時|48時間|2日|48시간|1天24小时|48,000 h")]
    [InlineData(1, "0.0001s|1ms|0:00:00,001")]
    [InlineData(36_000_000_000, "10000h|10,000.0h")]
    public void A_duration_has_many_spellings(long ms, string spellings) =>
        Assert.All(spellings.Split('|'), text => Assert.Equal(ms, Durations.ParseMs(text)));

    [Theory]
    [InlineData("48", "has no unit")]
    [InlineData("-4h", "is negative")]
    [InlineData("10001h", "more than 10000 hours")]
    [InlineData("2,880 min", "is ambiguous")]
    [InlineData("P1M", "is not a duration")]
    [InlineData("P", "is not a duration")]
    [InlineData("1h3", "is not a duration")]
    [InlineData("4h 4h", "is not a duration")]
    [InlineData("24-48h", "is not a duration")]
    [InlineData("1:75", "is not a duration")]
    [InlineData("8:00 PM", "is not a duration")]
    public void A_doubtful_duration_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Durations.ParseMs(text)).Message);

    [Theory]
    [InlineData("2027-03-14T17:30:00Z", "2027-03-14T17:30:00Z|2027-03-14t17:30z|2027-03-14T23:00:00+05:30|2027-03-14T12:30:00-0500")]
    [InlineData("2027-03-14T17:30:00Z", "2027-03-14 17:30 UTC|2027-03-14 19:30+02|20270314T173000Z|2027-03-14T17:30:00.0000000Z")]
    [InlineData("2027-03-14T17:30:00Z", "1805045400|1805045400000|1805045400.0|1.8050454e9")]
    [InlineData("2027-03-14T17:30:00Z", "Sun, 14 Mar 2027 17:30:00 GMT|Sun Mar 14 2027 18:30:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("2027-03-14T17:30:00Z", "2027-03-14 18:30|DT#2027-03-14-18:30:00|2027/3/14 18:30|2027年3月14日 18:30|14.03.27 18.30 Uhr")]
    [InlineData("2027-03-14T17:30:00Z", "14/03/2027 18h30|3/14/2027 6:30 PM|3/14/27, 6:30:00\u202Fp.m.|14-03-2027 18:30|14-Mar-27 18:30")]
    [InlineData("2027-03-14T17:30:00Z", "14. März 2027 18:30|14 de marzo de 2027 18:30|March 14th, 2027 at 6:30pm")]
    [InlineData("2027-03-14T17:30:00Z", "dimanche 14 mars 2027 à 18h30|Sonntag, 14. März 2027 um 18:30 Uhr")]
    [InlineData("2027-03-14T17:30:00Z", "domingo, 14 de março de 2027 às 18:30|domenica 14 marzo 2027 alle 18:30|Ahad, 14 Mac 2027 18:30")]
    [InlineData("2027-03-14T17:30:00Z", "2027年3月14日(日) 18時30分|2027/3/14 下午 06:30:00|2027年3月14日星期日 18:30|２０２７／３／１４　１８：３０")]
    [InlineData("2027-03-14T17:30:00Z", "2027년 3월 14일 일요일 오후 6시 30분|2027. 3. 14. 오후 6:30|2027-03-14 오후 6:30:00|2027/03/14 (日) 18:30")]
    [InlineData("2027-03-14T17:30:00Z", "令和9年3月14日 18:30|R9.3.14 18:30|116/03/14 18:30|民國116年3月14日 18:30|14/3/2570 18:30|18:30 14/03/2027")]
    [InlineData("2027-03-14T17:30:00Z", "202703141830|20270314183000|20270314 18:30|14MAR2027:18:30:00|2027-Mar-14 18:30")]
    [InlineData("2027-03-14T17:30:00Z", "So. 14.03.2027 18:30|14 Mac 2027 6:30 PTG|Mar 14 2027  6:30:00:000PM")]
    [InlineData("2027-03-14T17:30:00Z", "Sun Mar 14 18:30:00 2027|Sun Mar 14 17:30:00 UTC 2027|2027-03-15 02:30 JST|14-3月 -27 06.30.00 PM")]
    [InlineData("2027-03-14T17:30:00Z", "2027-03-14T18:30+01:00[Europe/Berlin]|2027-03-14 18:30:00 +0100 UTC|14.03.2027. 18:30")]
    [InlineData("2027-03-16T23:00:00Z", "20270316|16032027|mardi 16 mars 2027|mar. 16 mars 2027|Mar 16, 2027|martes, 16 de marzo de 2027")]
    [InlineData("2027-08-01T22:00:00Z", "1er août 2027|1 Ogos 2027|1º de agosto de 2027|ngày 1 tháng 8 năm 2027|1st of August, 2027")]
    [InlineData("2027-03-13T23:00:00Z", "3/14/2027 12:00 AM|3/14/2027 12 am|2027-03-13 24:00|2027-03-13|13 Mar 27|D#2027-03-13")]
    [InlineData("2027-03-14T11:00:00Z", "3/14/2027 12:00 PM")]
    [InlineData("2027-04-03T22:00:00Z", "03.04.2027|3.4.27")]
    [InlineData("2027-03-03T23:00:00Z", "03/03/2027")]
    [InlineData("2027-03-28T22:00:00Z", "2027-03-28")]
    [InlineData("2027-03-14T17:30:00.250Z", "2027-03-14T17:30:00.25Z|1805045400.25")]
    public void An_instant_has_many_spellings(string iso, string spellings) =>
        Assert.All(spellings.Split('|'), text => Assert.Equal(InputFixture.Ms(iso), Instant(text)));

    [Theory]
    [InlineData("03/04/2027", "write the date as 2027-04-03 or 2027-03-04")]
    [InlineData("3/4/2027 6:30 PM", "is ambiguous")]
    [InlineData("2027-03-28 02:30", "does not exist")]
    [InlineData("2027-10-31 02:30", "happens twice")]
    [InlineData("2027-02-29", "names no day")]
    [InlineData("14 jui 2027", "names no day")]
    [InlineData("27-03-14", "its year may be 2027 or 2014")]
    [InlineData("14 Mar 18:30", "is not a date")]
    [InlineData("2027-03-14 18", "is not a date")]
    [InlineData("2027-03-14 18:30 PM", "is not a date")]
    [InlineData("2027-03-14 18:30 CST", "is not a date")]
    [InlineData("2027-03-14T25:00Z", "is not a date")]
    [InlineData("2027-03-14T08:00+15:00", "is not a date")]
    [InlineData("46460.75", "a spreadsheet's day number")]
    [InlineData("270314", "is not a time in epoch")]
    [InlineData("03042027", "is ambiguous")]
    [InlineData("27-Mar-14", "its year may be 2027 or 2014")]
    [InlineData("20270230", "names no day")]
    [InlineData("after 14.03.2027", "is not a date")]
    public void A_doubtful_instant_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Instant(text)).Message);

    [Fact]
    public void A_given_order_settles_a_date_and_refuses_one_that_does_not_fit()
    {
        Assert.Equal(InputFixture.Ms("2027-04-03T08:00:00Z"), Instant("03/04/2027 08:00Z", DateOrder.DayFirst));
        Assert.Equal(InputFixture.Ms("2027-03-04T08:00:00Z"), Instant("03/04/2027 08:00Z", DateOrder.MonthFirst));
        Assert.Equal(InputFixture.Ms("2027-03-04T08:00:00Z"), Instant("27/03/04 08:00Z", DateOrder.YearFirst));
        Assert.Contains("with the day first", Assert.Throws<InputException>(() => Instant("3/14/2027", DateOrder.DayFirst)).Message);
    }

    [Theory]
    [InlineData("1234.5", "1234.5|1234,5|1,234.5|1.234,5|1 234,5|1\u00A0234,5|1'234.5|+1.2345E+03")]
    [InlineData("1234567", "1,234,567|1.234.567|1 234 567")]
    [InlineData("0.125", "0,125|.125|0.125")]
    [InlineData("1.125", "1.125|1,1250")]
    public void A_number_has_many_spellings(string number, string spellings) =>
        Assert.All(spellings.Split('|'), text => Assert.Equal(decimal.Parse(number, CultureInfo.InvariantCulture), Numbers.TryParse(text)));

    [Theory]
    [InlineData("NaN|Infinity|1,23,4|1.2.3|12 34|0x10|1e999|50%|")]
    public void Other_text_is_no_number(string texts) => Assert.All(texts.Split('|'), text => Assert.Null(Numbers.TryParse(text)));

    private static long Instant(string text, DateOrder? order = null) =>
        new CalendarTimes { Zone = () => InputFixture.Berlin, DateOrder = order, NowMs = InputFixture.Ms("2027-03-01T00:00Z") }
            .Instant(Cell.Of(JobReader.Due, text));
}
