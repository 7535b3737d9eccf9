namespace TradingConnectors.Sandbox.Tests;

public class ModifyTests
{
    [Fact]
    public async Task A_modify_cancels_the_order_and_places_a_post_only_one_under_a_new_id()
    {
        await using var rig = await Rig.StartAsync();
        var oid = (await rig.Alice.PlaceAsync(Buy(1, 2900).Named())).Oid();

        AssertOk(await rig.Alice.ActAsync(new { type = "modify", oid = Cloid, order = Buy(2, 2910).Named() }));

        var open = (await rig.Alice.OpenOrdersAsync()).Single();
        Assert.NotEqual(oid, open.Number("oid"));
        Assert.Equal(("2910.0", "Alo", Cloid), (open.Text("limitPx"), open.Text("tif"), open.Text("cloid")));
        Assert.Equal("canceled", await rig.Alice.StatusAsync(oid));
        Assert.Equal("open", await rig.Alice.StatusAsync(Cloid));
    }

    [Fact]
    public async Task A_refused_replacement_leaves_the_old_order_cancelled()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(1, 3000));
        var oid = (await rig.Alice.PlaceAsync(Buy(1, 2900))).Oid();

        AssertRefused("Error placing new order during modify: Post only order", await rig.Alice.ActAsync(new { type = "modify", oid, order = Buy(1, 3000) }));

        Assert.Equal("canceled", await rig.Alice.StatusAsync(oid));
    }

    [Fact]
    public async Task Without_the_flag_an_ioc_or_trigger_replacement_is_refused_and_the_order_stays()
    {
        await using var rig = await Rig.StartAsync();
        var oid = (await rig.Alice.PlaceAsync(Buy(1, 2900))).Oid();

        AssertRefused("Modify without always-place", await rig.Alice.ActAsync(new { type = "modify", oid, order = Buy(1, 3000, "Ioc") }));
        AssertRefused("Modify without always-place", await rig.Alice.ActAsync(new { type = "modify", oid, order = Buy(1, 3100).Trigger("sl", 3100) }));

        Assert.Equal("open", await rig.Alice.StatusAsync(oid));
    }

    [Fact]
    public async Task A_batch_answers_for_each_order_and_with_the_flag_places_even_for_a_missing_one()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(1, 3000));
        var oid = (await rig.Alice.PlaceAsync(Buy(1, 2900))).Oid();
        var modifies = new[] { new { oid = 5L, order = Buy(1, 3000) }, new { oid, order = Buy(1, 2901) } };

        var plain = (await rig.Alice.ActAsync(new { type = "batchModify", modifies })).At("response.data.statuses");
        var flagged = (await rig.Alice.ActAsync(new { type = "batchModify", modifies, a = true })).At("response.data.statuses");

        Assert.Equal("Cannot modify canceled or filled order", plain.Text("0.error"));
        Assert.Equal("open", await rig.Alice.StatusAsync(plain.At("1").Oid()));
        Assert.Equal(1, flagged.Number("0.filled.totalSz"));
        Assert.Equal(2, (await rig.Alice.OpenOrdersAsync()).Count);
    }

    [Fact]
    public async Task A_modified_stop_loss_still_waits_for_its_entry()
    {
        await using var rig = await Rig.StartAsync();
        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 2900), Sell(1, 2700).ReduceOnly().Trigger("sl", 2800).Named()], "normalTpsl");

        AssertOk(await rig.Alice.ActAsync(new { type = "modify", oid = Cloid, order = Sell(1, 2700).ReduceOnly().Trigger("sl", 2850).Named(), a = true }));

        Assert.Equal(["2850.0"], (await rig.Alice.OpenOrdersAsync()).At("1.children").Each("triggerPx"));
        await rig.Alice.CancelAsync(statuses[0].Oid());
        Assert.Empty(await rig.Alice.OpenOrdersAsync());
    }
}
