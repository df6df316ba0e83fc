namespace Ovend.Checking;

internal sealed class InvalidPlanException(Violation violation, string fault) : Exception($"The plan breaks a rule: {fault}.")
{
    public Violation Violation => violation;
}
