using Ovend.Scheduling.Costs;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>Prices <paramref name="Level"/> at one, and each level above it <paramref name="Strictness"/> times the next.</summary>
/// <param name="Margin">How far under its value in <paramref name="Best"/> a worst-case term aims.</param>
/// <param name="Smoothing">From 0 to 1, how much the objective's plateaus are tilted.</param>
internal sealed record Aim(Level Level, double Strictness, Score Best, double Margin, double Smoothing);
