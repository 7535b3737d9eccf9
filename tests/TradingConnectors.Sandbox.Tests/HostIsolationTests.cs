using System.Net.NetworkInformation;

namespace TradingConnectors.Sandbox.Tests;

[CollectionDefinition(nameof(HostIsolationTests), DisableParallelization = true)]
[Collection(nameof(HostIsolationTests))]
public class HostIsolationTests
{
    [Fact]
    public async Task The_server_listens_on_loopback_and_prints_nothing_whatever_the_environment_says()
    {
        Dictionary<string, string> settings = new()
        {
            ["ASPNETCORE_URLS"] = "http://127.0.0.2:0",
            ["DOTNET_URLS"] = "http://127.0.0.2:0",
            ["ASPNETCORE_PREFERHOSTINGURLS"] = "true",
            ["Kestrel__Endpoints__Other__Url"] = "http://127.0.0.2:0",
            ["Logging__LogLevel__Default"] = "Trace",
        };
        var (console, before) = (Console.Out, settings.Keys.ToDictionary(name => name, Environment.GetEnvironmentVariable));
        using var printed = new StringWriter();
        try
        {
            Console.SetOut(printed);
            settings.ToList().ForEach(setting => Environment.SetEnvironmentVariable(setting.Key, setting.Value));
            await using var server = await SandboxServer.StartAsync();

            Assert.Equal("127.0.0.1", server.Url.Host);
            Assert.Contains(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), listener => listener.ToString() == server.Url.Authority);
        }
        finally
        {
            Console.SetOut(console);
            before.ToList().ForEach(setting => Environment.SetEnvironmentVariable(setting.Key, setting.Value));
        }

        Assert.Empty(printed.ToString());
    }
}
