using MQTTnet.Formatter;
using Ovend.EndToEnd.Tests.Harness;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Operation;

public sealed class SecurityTests
{
    private const string Password = "correct horse";

    [Fact]
    public async Task The_daemon_reaches_Mosquitto_with_a_private_authority_a_certificate_and_a_password_that_it_never_tells()
    {
        await using var site = new Site("""
            { "Log": { "Level": "Verbose" }, "Mqtt": { "Username": "ovend", "PasswordFile": "password",
              "Tls": { "CaFile": "ca.pem", "CertificateFile": "daemon.pem", "KeyFile": "daemon.key" } } }
            """, mosquitto: true);
        var authority = await StartSecureBroker(site);
        authority.Issue("daemon");
        site.Write("password", "wrong horse\n");

        var daemon = site.Launch();
        await daemon.UntilLogged("It refused the login");
        site.Write("password", $"{Password}\n");
        await daemon.UntilLogged("Online at");

        var jobs = site.Write("jobs.csv", "id,duration,due\nA,4h,2099-01-01T00:00Z\n");
        Assert.Contains("1 accepted", await site.Run("submit", jobs, "--timeout", "1m"));
        Assert.Equal(0, await daemon.Terminate());
        Assert.DoesNotContain("horse", site.Traces());
    }

    [Fact]
    public async Task A_broker_is_trusted_only_for_its_own_name_and_time_and_each_refusal_names_its_cure()
    {
        await using var site = new Site(mosquitto: true);
        var authority = await StartSecureBroker(site);
        authority.Issue("daemon");
        new Authority(site.Folder, "stranger").Issue("foreign");
        const string Own = "'CertificateFile': 'daemon.pem', 'KeyFile': 'daemon.key'";
        const string Trust = "'CaFile': 'ca.pem'";
        const string Unlock = $"'KeyPassword': '{Authority.KeyPassword}'";
        Task<string> Refusal(string tls) =>
            site.Refusal($"'Host': '127.0.0.1', 'Username': 'ovend', 'Password': '{Password}', 'Tls': {{{tls}}}");

        Assert.Equal("", await Refusal($"{Trust}, {Own}, 'ServerName': 'broker.test'"));
        Assert.Equal("", await Refusal($"{Trust}, 'CertificateFile': 'daemon.pfx', {Unlock}"));
        Assert.Equal("", await Refusal($"{Trust}, 'CertificateFile': 'daemon.pem', 'KeyFile': 'daemon.locked.key', {Unlock}"));
        Assert.Contains("is not trusted", await Refusal(Own));
        Assert.Contains("is not trusted", await Refusal($"'CaFile': 'stranger.pem', {Own}"));
        Assert.Contains("is not for other.test", await Refusal($"{Trust}, {Own}, 'ServerName': 'other.test'"));
        Assert.Contains("client certificate", await Refusal(Trust));
        Assert.Contains("client certificate", await Refusal($"{Trust}, 'CertificateFile': 'foreign.pem', 'KeyFile': 'foreign.key'"));
        Assert.Contains("needs TLS", await Refusal(""));
        Assert.Contains("holds no key of that", await Refusal($"{Trust}, 'CertificateFile': 'daemon.pem', 'KeyFile': 'foreign.key'"));

        site.Broker!.Kill();
        authority.Issue("broker", days: -1);
        await site.Broker.Start();
        Assert.Contains("has expired", await Refusal($"{Trust}, {Own}"));
    }

    [Fact]
    public async Task The_embedded_broker_demands_its_login_and_speaks_only_TLS_once_it_has_them()
    {
        await using var site = new Site("""
            { "Mqtt": { "Username": "plant", "Tls": { "CertificateFile": "broker.pem", "KeyFile": "broker.key" } } }
            """);
        var authority = new Authority(site.Folder, "ca");
        authority.Issue("broker");
        authority.Issue("other");
        var withoutPassword = site.Launch();
        Assert.Equal(2, await withoutPassword.ExitStatus());
        Assert.Contains("Mqtt:Password", withoutPassword.Errors);

        var daemon = site.Launch(new Dictionary<string, string> { ["OVEND_Mqtt__Password"] = Password });
        await daemon.UntilLogged("with a login, over TLS");
        const string Outside = "'Host': '127.0.0.1', 'Tls': {'CaFile': 'ca.pem'}";
        const string Login = $"'Username': 'plant', 'Password': '{Password}'";
        Assert.Contains("refused the login", await site.Refusal(Outside));
        Assert.Contains("refused the login", await site.Refusal($"{Outside}, 'Protocol': '3.1.1', 'Username': 'plant'"));
        Assert.Contains("refused the login", await site.Refusal($"{Outside}, 'Username': 'plant', 'Password': 'wrong horse'"));
        Assert.Contains("refused the login", await site.Refusal($"{Outside}, 'Username': 'a horse', 'Password': '{Password}'"));
        Assert.Contains("needs TLS", await site.Refusal(Login));

        // On the daemon's own settings a command knows the broker by its certificate, and needs neither authority nor key.
        Assert.Equal("", await site.Refusal($"{Login}, 'Tls': {{'CertificateFile': 'broker.pem'}}"));
        Assert.Contains("is not that of", await site.Refusal($"{Login}, 'Tls': {{'CertificateFile': 'other.pem'}}"));

        await site.Plant.Connect(site.Port, options => options.WithCredentials("plant", Password).Trusting(authority));
        await site.Plant.Add(Job("A"));

        authority.Issue("broker", forLoopback: false);
        Assert.Contains("is not for 127.0.0.1", await site.Refusal($"{Outside}, {Login}"));
        await daemon.UntilLogged("was turned away: its user name or password is wrong");
        Assert.Equal(0, await daemon.Terminate());
        Assert.DoesNotContain("horse", site.Traces());
    }

    [Fact]
    public async Task No_client_of_the_embedded_broker_speaks_for_the_daemon_not_under_its_id_and_not_in_a_will()
    {
        await using var site = await Site.Open();
        using var other = new PlantClient("ovend", () => "");
        await other.Connect(site.Port, options => options.WithWillTopic("ovend/availability").WithWillPayload("forged").WithWillRetain());
        other.Dispose();
        await site.Daemon!.UntilLogged("on 'ovend/availability' was not passed on");

        await other.Connect(site.Port, options => options.WithClientId("ovend"));
        string[] topics =
        [
            "receipts", "events", "plan", "alarms", "seal", "availability", "sync",
            "ovens/oven-1/command", "ovens/x/poll", "ovens/oven-1/next",
        ];
        foreach (var topic in topics)
        {
            await other.Send(topic, "forged", retain: true);
        }

        await other.Send("own-business", "passed on", retain: true);
        await site.Plant.Until(() => site.Plant.Texts("own-business").Count > 0, "message");
        using var latecomer = new PlantClient("ovend", () => "");
        await latecomer.Connect(site.Port);
        await latecomer.UntilAvailability("online");
        await latecomer.Add(Job("A"));
        Assert.All(topics, topic => Assert.DoesNotContain("forged", site.Plant.Texts(topic).Concat(latecomer.Texts(topic))));
    }

    [Fact]
    public async Task The_embedded_broker_names_clients_that_come_without_an_id()
    {
        await using var site = await Site.Open();
        foreach (var version in (MqttProtocolVersion[])[MqttProtocolVersion.V311, MqttProtocolVersion.V500])
        {
            using PlantClient first = new("ovend", () => ""), second = new("ovend", () => "");
            await first.Connect(site.Port, options => options.WithProtocolVersion(version).WithClientId(""));
            await second.Connect(site.Port, options => options.WithProtocolVersion(version).WithClientId(""));
            await first.Add(Job($"{version}"));
        }
    }

    private static async Task<Authority> StartSecureBroker(Site site)
    {
        var authority = new Authority(site.Folder, "ca");
        authority.Issue("broker");
        site.Broker!.Settings = $"""
            cafile ca.pem
            certfile broker.pem
            keyfile broker.key
            require_certificate true
            password_file {await site.WritePasswords(Password, "ovend")}

            """;
        await site.Broker.Start();
        return authority;
    }
}
