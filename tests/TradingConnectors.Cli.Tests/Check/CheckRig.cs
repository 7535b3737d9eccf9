using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Cli.Tests;

/// <summary>A sandbox behind a proxy, and a way to check it that does not linger and is patient with a busy machine.</summary>
internal sealed class CheckRig : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>For a wait that the test has made hopeless.</summary>
    public static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(500);

    private CheckRig(string venue, SandboxServer sandbox)
    {
        Venue = venue;
        Sandbox = sandbox;
        Proxy = new RewritingProxy(sandbox);
        Host = PatientHost with { Variable = Variables.GetValueOrDefault };
    }

    /// <summary>It sees none of this machine's variables, and has no terminal.</summary>
    public static CheckHost PatientHost => new()
    {
        Variable = _ => null,
        Keyboard = null,
        Observe = _ => Task.CompletedTask,
        FeedTimeout = Patience,
        CheckTimeout = Patience,
        StartTimeout = Patience,
        SightingTimeout = Patience,
        OrderTimeout = Patience,
        CancelTimeout = Patience,
    };

    public string Venue { get; }

    public SandboxServer Sandbox { get; }

    public RewritingProxy Proxy { get; }

    public CheckHost Host { get; set; }

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>The words that only a signed request has.</summary>
    public string Action => Venue == "dydx" ? "/BroadcastTx" : "\"signature\"";

    public string Placement => Venue == "dydx" ? "MsgPlaceOrder" : "\"type\":\"order\"";

    public string Cancellation => Venue == "dydx" ? "MsgCancelOrder" : "\"type\":\"cancel";

    public IEnumerable<string> Actions => Proxy.Sent.Where(text => text.Contains(Action, StringComparison.Ordinal));

    public static async Task<CheckRig> StartAsync(string venue, SandboxAccount? account = null)
    {
        var options = new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(100) };
        options.Accounts[0] = account ?? options.Accounts[0];
        return new CheckRig(venue, await SandboxServer.StartAsync(options));
    }

    public static async Task<CheckOutput> RunAsync(CheckHost host, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        var exitCode = await Tool.RunAsync(["check", .. arguments], output, errors, host);
        return new CheckOutput(new ToolRun(exitCode, Encoding.UTF8.GetString(output.ToArray()), errors.ToString().TrimEnd()));
    }

    public Task<CheckOutput> RunAsync(params string[] options) => RunAsync(Host, ["--venue", Venue, "--sandbox", Proxy.Url.ToString(), "--json", .. options]);

    /// <summary>Checks Hyperliquid with a key from the environment, and with the proxy in place of the network's own servers.</summary>
    public Task<CheckOutput> RunWithKeyAsync(string network, string key, params string[] options)
    {
        Variables["HYPERLIQUID_PRIVATE_KEY"] = key;
        Variables["HYPERLIQUID_URL"] = Proxy.Url.ToString();
        Assert.Equal(Proxy.Url, new EnvironmentOptions(Host.Variable, isMainnet: true).ForHyperliquid().Url);
        return RunAsync(Host, ["--venue", "hyperliquid", network, "--json", .. options]);
    }

    /// <summary>The first account's open orders, asked of the sandbox itself.</summary>
    public async Task<JsonElement[]> OpenOrdersAsync()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Sandbox.Url };
        using var response = Venue == "dydx"
            ? await http.GetAsync($"/v4/orders?address={Sandbox.Dydx.Accounts[0].Address}&subaccountNumber=0&status=OPEN,UNTRIGGERED")
            : await http.PostAsJsonAsync("/info", new { type = "openOrders", user = Sandbox.Hyperliquid.Accounts[0].Address });
        return (await response.Content.ReadFromJsonAsync<JsonElement[]>())!;
    }

    public async ValueTask DisposeAsync()
    {
        await Proxy.DisposeAsync();
        await Sandbox.DisposeAsync();
    }
}
