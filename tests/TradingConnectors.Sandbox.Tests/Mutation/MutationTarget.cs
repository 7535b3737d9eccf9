using System.Net;
using System.Net.Http.Headers;
using System.Net.WebSockets;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Gives mutants to a sandbox while its blocks go on, and holds it to working afterwards.</summary>
internal static class MutationTarget
{
    private const int MutantsPerBlock = 10;

    /// <summary>A sandbox with the simulated market, so that mutated orders trade, and with positions, orders and fills on both exchanges.</summary>
    public static async Task<DydxRig> StartAsync()
    {
        var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);
        await rig.Inner.Alice.PlaceAllAsync([Buy(1, 3100, "Ioc"), Buy(1, 2000).Named()]);
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 3100).Immediate());
        await rig.PassAsync();
        return rig;
    }

    /// <summary>Disposing the rig then throws if a block ever did.</summary>
    public static async Task WithstandAsync(this DydxRig rig, int round, int mutants, Func<Mutator, Task<bool>> trial)
    {
        await MutationRound.RunAsync(round, mutants, async mutator =>
        {
            await (mutator.Seed % MutantsPerBlock == 0 ? rig.PassAsync() : Task.CompletedTask);
            return await trial(mutator);
        });

        // What the mutants left behind meets triggers, liquidations, TWAP legs and funding.
        foreach (var price in (decimal[])[4000, 1500, 3000])
        {
            var height = rig.Height;
            await rig.SetPriceAsync(price);
            await rig.PassAsync(TimeSpan.FromMinutes(11).TotalSeconds);
            Assert.True(rig.Height > height + 1, "The chain has stopped.");
        }

        await AssertTradesAsync(rig);
    }

    /// <summary>An exception that nothing handled gives a 500 without a body.</summary>
    public static async Task<(HttpStatusCode Status, string Body)> JudgeAsync(Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        var body = await response.Content.ReadAsStringAsync(Cancellation);

        // The exchange itself answers 500 and null about a coin that it does not have.
        Assert.True(response.StatusCode < HttpStatusCode.InternalServerError || body == "null", $"The answer was {response.StatusCode} '{body}'.");
        return (response.StatusCode, body);
    }

    public static async Task<(HttpStatusCode Status, string Body)> PostAsync(this DydxRig rig, string path, byte[] body)
    {
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        return await JudgeAsync(rig.Inner.Http.PostAsync(path, content, Cancellation));
    }

    /// <summary>As text, bad UTF-8 would end the connection before any parser saw it.</summary>
    public static Task SendBytesAsync(this TestSocket socket, byte[] message) => socket.Socket.SendAsync(message, WebSocketMessageType.Binary, endOfMessage: true, Cancellation);

    private static async Task AssertTradesAsync(DydxRig rig)
    {
        Assert.NotNull((await rig.Inner.Trader(3).PlaceAsync(Buy(0.01m, 63_000, "Ioc", Btc)))["filled"]);

        var trader = rig.Trader(3);
        await trader.PlaceAsync(trader.Buy(1, 3500).Immediate());
        await rig.PassAsync();
        Assert.NotEmpty((await trader.FillsAsync()).AsArray());
    }
}
