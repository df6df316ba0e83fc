using System.Text.RegularExpressions;
using Ovend.Control.Records;

namespace Ovend.Tests.Faults;

public sealed partial class RunbookTests
{
    [Fact]
    public void The_runbook_has_a_row_for_each_alarm_and_for_no_other()
    {
        var runbook = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "shipped", "docs", "runbook.md"));
        var codes = typeof(AlarmCodes).GetFields().Select(field => (string)field.GetRawConstantValue()!);

        Assert.Equal(codes.Order(), AlarmRow().Matches(runbook).Select(row => row.Groups[1].Value).Order());
    }

    [GeneratedRegex(@"^\| `([a-z-]+)` \|", RegexOptions.Multiline)]
    private static partial Regex AlarmRow();
}
