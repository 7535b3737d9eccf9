using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

[Slow]
public sealed class BrowserTests
{
    private static readonly string[] Browsers = ["chromium", "chromium-browser", "google-chrome"];

    [Fact]
    public async Task The_page_shows_both_exchanges_and_switches_faults_by_keyboard_under_harsh_faults()
    {
        var chromium = FindChromium();
        Assert.SkipWhen(chromium is null, "There is no Chromium: put `chromium` on PATH, or its path in CHROMIUM.");
        await using var rig = await DydxRig.StartAsync();
        await rig.Inner.TradeAsync(2, 3000);
        await rig.TradeAsync(2, 3000);
        await rig.Inner.Alice.PlaceAsync(Buy(1.5m, 2900));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1.5m, 2900).LongTerm());
        await rig.PassAsync(3);
        rig.Server.Faults.Use(FaultProfile.Harsh);

        await ClientScript.RunAsync("page/tour.ts", rig.Server, chromium);

        Assert.All(Enum.GetValues<Fault>(), fault => Assert.Equal(0, rig.Server.Faults.TimesFired(fault)));
    }

    private static string? FindChromium() => Environment.GetEnvironmentVariable("CHROMIUM") is { Length: > 0 } chosen
        ? chosen
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Browsers.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
}
