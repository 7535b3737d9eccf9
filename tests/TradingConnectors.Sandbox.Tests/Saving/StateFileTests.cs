namespace TradingConnectors.Sandbox.Tests;

public sealed class StateFileTests : IAsyncLifetime
{
    private readonly StateFolder _folder = new();
    private string _saved = "";

    public async ValueTask InitializeAsync()
    {
        await (await _folder.StartAsync()).DisposeAsync();
        _saved = File.ReadAllText(_folder.File);
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return default;
    }

    [Theory]
    [InlineData("It is empty")]
    [InlineData("It is truncated")]
    [InlineData("It is not a sandbox's state file")]
    [InlineData("its checksum does not match")]
    [InlineData("the newer version 3")]
    public async Task A_file_that_cannot_be_loaded_is_named_with_the_cause_and_left_untouched(string cause)
    {
        File.WriteAllText(_folder.File, cause switch
        {
            "It is empty" => "",
            "It is truncated" => _saved[..(_saved.Length / 2)],
            "its checksum does not match" => _saved.Replace("60000", "50000", StringComparison.Ordinal),
            "the newer version 3" => """{"format":"tradingconnectors-sandbox","version":3}""",
            _ => """{"format":"tradingconnectors-local-exchange","version":1}""",
        });

        await AssertRefusedAsync<InvalidDataException>(cause);
    }

    [Fact]
    public async Task Options_with_other_markets_or_keys_are_refused_and_other_starting_amounts_are_not()
    {
        await AssertRefusedAsync<InvalidDataException>("for Markets[5] it has nothing, and they have DOGE-USD", options => options.Markets.Add(new() { TradingPair = "DOGE-USD", Price = 1 }));
        await AssertRefusedAsync<InvalidDataException>("it has ETH-USD (SizeDecimals 4", options => options.Markets[1] = options.Markets[1] with { SizeDecimals = 3 });
        await AssertRefusedAsync<InvalidDataException>("for Accounts[2] it has an account", options => options.Accounts.RemoveAt(2));

        await using var rig = await _folder.StartAsync(configure: options => (options.Markets[1], options.Accounts[1]) = (options.Markets[1] with { Price = 1 }, new() { Balance = 1 }));

        Assert.Equal(1_000_000, (await rig.Inner.Bob.InfoAsync("clearinghouseState")).Number("withdrawable"));
        Assert.Equal("1000000", (await rig.Bob.SubaccountAsync()).Text("equity"));
    }

    [Fact]
    public async Task A_second_sandbox_is_refused_until_the_first_has_stopped()
    {
        var first = await _folder.StartAsync();

        var refusal = await Assert.ThrowsAsync<IOException>(() => _folder.StartAsync(configure: options => options.StateFile = _folder.PathOf("./state.json")));
        await Assert.ThrowsAsync<IOException>(() => _folder.StartAsync());
        await first.DisposeAsync();

        Assert.Equal($"The sandbox cannot start from '{_folder.File}'. Another sandbox is using it.", refusal.Message);
        await (await _folder.StartAsync()).DisposeAsync();
        Assert.Equal(["state.json"], _folder.Names);
    }

    [Fact]
    public async Task A_start_that_fails_for_its_port_writes_nothing()
    {
        await using var other = await SandboxServer.StartAsync();

        await AssertRefusedAsync<IOException>("already in use", options => options.Dydx.GrpcPort = other.Url.Port);
    }

    [Fact]
    public async Task A_path_that_cannot_hold_a_file_is_explained()
    {
        await AssertRefusedAsync<IOException>("Its folder does not exist", options => options.StateFile = _folder.PathOf("missing/state.json"));
        await AssertRefusedAsync<ArgumentException>("StateFile must be a path", options => options.StateFile = " ");
        var folder = Directory.CreateDirectory(_folder.PathOf("folder")).FullName;

        Assert.EndsWith("It is a folder.", (await Assert.ThrowsAsync<IOException>(() => _folder.StartAsync(configure: options => options.StateFile = folder))).Message);
    }

    [Fact]
    public async Task A_save_that_fails_is_shown_while_the_server_goes_on_and_thrown_at_its_end()
    {
        var rig = await _folder.StartAsync();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (rig.Server.SaveFailure is null)
        {
            Assert.False(patience.IsCancellationRequested, "No save failed.");

            // A folder in the place of the temporary file. That place is taken for a moment in each save.
            _ = Record.Exception(() => Directory.CreateDirectory($"{_folder.File}.sandbox-new"));
            await Task.Delay(50, Cancellation);
        }

        var before = File.ReadAllText(_folder.File);
        await rig.TradeAsync(1, 3000);

        Assert.StartsWith($"The sandbox was not saved to '{_folder.File}'", (await Assert.ThrowsAsync<IOException>(() => rig.DisposeAsync().AsTask())).Message);
        Assert.Equal(before, File.ReadAllText(_folder.File));
    }

    private async Task AssertRefusedAsync<T>(string cause, Action<SandboxOptions>? configure = null)
        where T : Exception
    {
        var before = File.ReadAllText(_folder.File);

        var refusal = await Assert.ThrowsAsync<T>(() => _folder.StartAsync(configure: configure));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(before, File.ReadAllText(_folder.File));
        Assert.Equal(["state.json"], _folder.Names);
    }
}
