namespace Ovend.Scheduling.Checking;

internal sealed class InvalidPlanException(string fault) : Exception($"The plan breaks a rule: {fault}.");
