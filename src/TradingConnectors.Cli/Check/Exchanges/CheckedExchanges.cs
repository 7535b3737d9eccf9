namespace TradingConnectors.Cli;

/// <summary>Finds the exchange that the command line asks for.</summary>
internal static class CheckedExchanges
{
    /// <summary>Gathers the options, and returns what makes the exchange from them.</summary>
    public static async Task<Func<CheckedExchange>> PrepareAsync(CheckSettings settings, CheckHost host, CheckReport report)
    {
        if (settings.Venue == "local")
        {
            return () => new CheckedLocal();
        }

        if (settings.Sandbox is not { } url)
        {
            var environment = new EnvironmentOptions(host.Variable, settings.IsMainnet);
            return settings.Venue == "dydx" ? environment.OpenDydx : environment.OpenHyperliquid;
        }

        Func<CheckedExchange>? open = null;
        var read = new Check("sandbox", ReadAsync, "Start one with tconn sandbox, and give the address that it prints.");
        var finding = await read.RunAsync(host.CheckTimeout, report.Stopping);
        report.Add(read.Name, finding);
        return finding.IsFailure ? throw new CommandException($"No sandbox answers at {url.Authority}.") : open!;

        async Task<Finding> ReadAsync(CancellationToken token)
        {
            open = await SandboxInfo.ReadAsync(url, settings.Venue, token);
            return Finding.Pass($"The sandbox at {url.Authority} is running, and its first account is used.");
        }
    }
}
