using MQTTnet;
using Ovend.Configuration;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.Mqtt;

namespace Ovend.EndToEnd.Tests.Operation;

internal static class SiteExtensions
{
    public static string Write(this Site site, string name, string text)
    {
        var path = Path.Combine(site.Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    public static Task UntilLogged(this Child daemon, string text) =>
        Wait.Until(() => daemon.Output.Contains(text), $"'{text}'", () => daemon.Output + daemon.Errors);

    /// <summary>Writes Mosquitto's file of passwords, in which all these users have the same one.</summary>
    public static async Task<string> WritePasswords(this Site site, string password, params string[] users)
    {
        var path = site.Write("passwords", string.Concat(users.Select(user => $"{user}:{password}\n")));
        Assert.Equal(0, await site.Own(new(Tools.Require("mosquitto_passwd"), ["-U", path], site.Folder)).ExitStatus());
        return path;
    }

    /// <summary>Why a client with these Mqtt settings, in JSON with single quotes, cannot connect. Empty if it can.</summary>
    public static async Task<string> Refusal(this Site site, string mqtt)
    {
        var json = $"{{'Mqtt': {{'Port': {site.Port}, {mqtt}}}}}".Replace('\'', '"');
        var settings = SettingsFile.Parse(json, "settings", site.Folder).Mqtt;
        using var client = BrokerClient.Create(settings);
        var fault = await Record.ExceptionAsync(() => client.OpenAsync(BrokerClient.Options(settings, "probe").Build(), default));
        return fault is null ? "" : BrokerClient.Explain(fault);
    }

    public static MqttClientOptionsBuilder Trusting(this MqttClientOptionsBuilder options, Authority authority) => options.WithTlsOptions(
        tls => tls.WithTrustChain([authority.Root])
            .WithRevocationMode(System.Security.Cryptography.X509Certificates.X509RevocationMode.NoCheck));

    /// <summary>All that the daemon has said or stored.</summary>
    public static string Traces(this Site site) => site.Daemon!.Output + site.Daemon.Errors + string.Concat(
        Directory.GetFiles(site.Folder, "ovend.db*").Concat(Directory.GetFiles(Path.Combine(site.Folder, "logs")))
            .Select(File.ReadAllText));
}
