using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Mqtt.Messages;

/// <summary>Reads a request.</summary>
internal static class RequestReader
{
    public static readonly Field Id = new("id", FieldKind.Plain, "jobId", "job", "lot", "lotId", "batchId", "ovenId", "oven", "subject");
    public static readonly Field RequestId = new("requestId");

    private const int LongestReason = 2000;
    private const int MostWindows = 1000;

    private static readonly Field By = new("by", FieldKind.Plain, "user");
    private static readonly Field Reason = new("reason");
    private static readonly Field Windows = new("windows");
    private static readonly Field Add = new("add");
    private static readonly Field Jobs = new("jobs");
    private static readonly Field Count = new("count");

    public static Vocabulary Vocabulary { get; } = new(Id, RequestId, By, Reason, Windows, Add, Jobs, Count);

    public static RequestMade Read(string name, FieldSet fields, Times times)
    {
        var action = InputException.At("action", () => Cell.Of(new("action"), name).AsChoice<RequestAction>());
        var id = action == RequestAction.Reload
            ? fields.Optional(Id, cell => cell.AsId(), SettingsRead.Subject)
            : fields.Required(Id, cell => cell.AsId());
        var request = new RequestMade(action, id)
        {
            RequestId = fields.Optional<string?>(RequestId, cell => cell.AsId(), null),
            By = fields.Optional<string?>(By, cell => cell.AsId(), null),
            Reason = fields.Optional<string?>(Reason, ReadReason, null),
        };
        return action switch
        {
            RequestAction.Downtime => request with
            {
                Windows = fields.Required(Windows, cell => cell.AsList().Count <= MostWindows
                    ? OvenReader.ReadWindows(cell, times)
                    : throw new InputException($"has more than {MostWindows} windows; send the nearest, and the others later")),
                Adds = fields.Optional(Add, cell => cell.AsBoolean(), false),
            },
            RequestAction.Pin => request with { Jobs = fields.Required(Jobs, cell => cell.AsIds()) },
            RequestAction.Boards => request with { Count = fields.Required(Count, ReadCount) },
            _ => request,
        };
    }

    public static int ReadCount(Cell cell) => cell.AsWholeNumber(0, Limits.Slots);

    public static string ReadReason(Cell cell) => cell.Text.Length <= LongestReason
        ? cell.Text
        : throw new InputException($"has {cell.Text.Length} characters; shorten it to {LongestReason}");
}
