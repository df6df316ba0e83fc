using System.Net;
using Ovend.Configuration;
using Ovend.Formats.Errors;

namespace Ovend.Tests.Mqtt;

public sealed class MqttSettingsTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("ovend-test-").FullName;

    [Fact]
    public void The_embedded_broker_stays_on_loopback_unless_told_otherwise()
    {
        var settings = Read("");
        Assert.Equal((IPAddress.Loopback, "127.0.0.1:1883", null), (settings.Listen, settings.Address, settings.Tls));
        Assert.Equal("[::1]:1883", Read("'Listen': '::1'").Address);
        Assert.Equal("127.0.0.1:1883", Read("'Listen': '0.0.0.0', 'Username': 'u', 'Password': 'hunter2'").Address);
    }

    [Theory]
    [InlineData("'Listen': '0.0.0.0'", "Mqtt:Listen: on 0.0.0.0 others can reach")]
    [InlineData("'Listen': '::'", "Mqtt:Listen: on :: others can reach")]
    [InlineData("'Listen': '192.0.2.1', 'Tls': {'CertificateFile': 'a.pem'}", "needs a login")]
    [InlineData("'Listen': '0.0.0.0', 'Username': 'u'", "Mqtt:Password: is missing")]
    [InlineData("'Listen': '0.0.0.0', 'Username': 'u', 'Password': ''", "Mqtt:Password: is missing")]
    [InlineData("'Listen': '0.0.0.0', 'Username': 'u', 'PasswordFile': 'empty'", "is empty")]
    [InlineData("'Listen': '1883'", "Mqtt:Listen: '1883' is not an address")]
    [InlineData("'Listen': '[::1]:1883'", "is not an address")]
    [InlineData("'Listen': '0.0.0.0', 'Host': 'broker'", "Mqtt:Listen: is for the embedded broker")]
    [InlineData("'MaxPacketSize': 128", "Mqtt:MaxPacketSize")]
    [InlineData("'Password': 'hunter2'", "Mqtt:Username: is missing")]
    [InlineData("'Username': 'u', 'Password': 'hunter2', 'PasswordFile': 'lines'", "keep one of the two")]
    [InlineData("'Username': 'u', 'PasswordFile': 'absent'", "absent does not exist")]
    [InlineData("'Username': 'u', 'PasswordFile': 'lines'", "has several lines")]
    [InlineData("'Username': 'u', 'PasswordFile': '.'", "cannot be read")]
    [InlineData("'Username': 'u', 'Pasword': 'hunter2'", "Mqtt:Pasword is not a setting")]
    [InlineData("'Username': 'u', 'Password': hunter2", "line 1")]
    [InlineData("'Host': 'mqtt://u:hunter2@broker'", "Mqtt:Host: is not a host")]
    [InlineData("'Tls': {'Enabled': true}", "Mqtt:Tls:CertificateFile: is missing")]
    [InlineData("'Tls': {'CertificateFile': 'a.pem', 'CaFile': 'ca.pem'}", "Mqtt:Tls:CaFile: is for an outside broker")]
    [InlineData("'Host': 'broker', 'Tls': {'KeyFile': 'a.key'}", "Mqtt:Tls:CertificateFile: is missing")]
    [InlineData("'Host': 'broker', 'Tls': {'CaFile': 'lines'}", "holds no certificate")]
    [InlineData("'Host': 'broker', 'Tls': {'CaFile': 'empty'}", "holds no certificate")]
    [InlineData("'Host': 'broker', 'Tls': {'CertificateFile': 'a.pem', 'KeyFile': 'BEGIN\\nhunter2'}", "is not a path")]
    public void A_setting_that_is_unsafe_or_useless_is_refused_by_name_and_without_the_password(string mqtt, string complaint)
    {
        File.WriteAllText(Path.Combine(folder, "empty"), "");
        File.WriteAllText(Path.Combine(folder, "lines"), "u\nhunter2\n");
        var fault = Assert.Throws<InputException>(() => Read(mqtt).CheckSecrets());
        Assert.Contains(complaint, fault.Message);
        Assert.DoesNotContain("hunter2", fault.Message);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_password_file_loses_its_mark_and_its_line_end_but_not_its_spaces(string encoding)
    {
        // The settings load without the file, as they must for an auditor who may not read it.
        var settings = Read("'Username': 'u', 'PasswordFile': 'password'");
        File.WriteAllText(Path.Combine(folder, "password"), " pä ss \r\n", System.Text.Encoding.GetEncoding(encoding));
        Assert.Equal(" pä ss ", settings.Password!.Reveal());
    }

    [Fact]
    public void Settings_do_not_print_their_secrets() => Assert.DoesNotContain(
        "hunter2", Read("'Username': 'u', 'Password': 'hunter2', 'Tls': {'CertificateFile': 'a', 'KeyPassword': 'hunter2'}").ToString());

    [Theory]
    [InlineData("'Host': 'broker'", 1883, true)]
    [InlineData("'Host': 'localhost'", 1883, false)]
    [InlineData("'Host': '::1'", 1883, false)]
    [InlineData("'Listen': '0.0.0.0'", 1883, true)]
    [InlineData("'Host': 'broker', 'Tls': {'Enabled': true}", 8883, false)]
    [InlineData("'Host': 'broker', 'Tls': {'CaFile': 'ca.pem'}", 8883, false)]
    [InlineData("'Host': 'broker', 'Tls': {'CaFile': 'ca.pem', 'Enabled': false}", 1883, true)]
    public void TLS_moves_the_default_port_and_hides_the_password(string mqtt, int port, bool isExposed)
    {
        var settings = Read($"'Username': 'u', 'Password': 'hunter2', {mqtt}");
        Assert.Equal((port, isExposed), (settings.Port, settings.ExposesPassword));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private MqttSettings Read(string mqtt) => SettingsFile.Parse($"{{'Mqtt': {{{mqtt}}}}}".Replace('\'', '"'), "settings", folder).Mqtt;
}
