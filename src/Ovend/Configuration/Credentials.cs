using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Configuration;

/// <summary>The named tokens and the controllers' logins that hold at present. A reload replaces them, so keep no copy.</summary>
internal sealed class Credentials(IReadOnlyList<Credential> tokens, IReadOnlyList<Credential> logins)
{
    private static readonly Field Name = new("name");
    private static readonly Field Level = new("level");
    private static readonly Field Oven = new("oven");
    private static readonly Field Hash = new("hash");

    private volatile IReadOnlyList<Credential> tokens = tokens;
    private volatile IReadOnlyList<Credential> logins = logins;

    /// <summary>Told of each oven that has lost a login.</summary>
    public event Action<string>? LoginRevoked;

    public IReadOnlyList<Credential> Tokens => tokens;

    public IReadOnlyList<Credential> Logins => logins;

    public static List<Credential> ReadTokens(Section web) => Read(web, "Tokens", new(Name, Level, Hash), fields => new(
        fields.Required(Name, cell => cell.AsId()),
        fields.Required(Hash, Credential.ReadHash),
        fields.Required(Level, cell => cell.AsChoice<AccessLevel>())));

    public static List<Credential> ReadLogins(Section section, MqttSettings mqtt)
    {
        var found = Read(section, "Logins", new(Oven, Hash), fields =>
            new(fields.Required(Oven, Credential.ReadOven), fields.Required(Hash, Credential.ReadHash)));
        return found.Count > 0 && mqtt.Host is not null
            ? throw section.Fault("Logins", "is for the embedded broker; remove it, and use the outside broker's access rules")
            : found.Exists(login => login.Name == mqtt.Username)
                ? throw section.Fault("Username", "is also an oven's login; give the shared login another name")
            : found;
    }

    public bool HasLogin(string? oven) => Logins.Any(login => login.Name == oven);

    public void ReplaceWith(Credentials found)
    {
        var revoked = Logins.Except(found.Logins).Select(login => login.Name).ToHashSet();
        (tokens, logins) = (found.Tokens, found.Logins);
        foreach (var oven in revoked)
        {
            LoginRevoked?.Invoke(oven);
        }
    }

    /// <summary>A name may come twice, so that its old secret can hold until the new one is in use.</summary>
    private static List<Credential> Read(Section section, string name, Vocabulary vocabulary, Func<FieldSet, Credential> read)
    {
        var found = section.Records(name, vocabulary, read) ?? [];
        return found.GroupBy(one => one.Hash).FirstOrDefault(same => same.Count() > 1) is { } shared
            ? throw section.Fault(name, $"{string.Join(" and ", shared.Select(one => one.Name))} have the same Hash; give each its own")
            : found;
    }
}
