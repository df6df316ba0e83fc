using Ovend.Control.Plans;
using Ovend.Control.Records;

namespace Ovend.Control.Messages;

/// <summary>One thing to store. A change of a record carries the whole record as it now is, and a word for why.</summary>
internal abstract record Change;

/// <param name="NewContent">The key of a version that was accepted with this change.</param>
internal sealed record JobChange(JobRecord Job, string Cause, string? NewContent = null) : Change;

internal sealed record BatchChange(BatchRecord Batch, string Cause) : Change;

internal sealed record OvenChange(OvenRecord Oven, string Cause) : Change;

internal sealed record StockChange(StockRecord Stock, string Cause) : Change;

internal sealed record AlarmChange(Alarm Alarm, bool IsActive, string Cause) : Change;

internal sealed record PlanChange(AdoptedPlan Plan) : Change;

/// <summary>A request's id or digest, to know it by if it comes again.</summary>
internal sealed record RequestSeen(string Key) : Change;

/// <summary>One that may come many times a second. It is no part of the journal, and is not worth a flush of the disk.</summary>
internal abstract record RoutineChange : Change;

/// <summary>The date of a controller's latest status, by its own clock.</summary>
internal sealed record StatusDated(string Oven, long At) : RoutineChange;

internal sealed record SpanClosed(ReadingSpan Span) : RoutineChange;

internal sealed record ReadingsNoted(OvenReadings Readings) : RoutineChange;
