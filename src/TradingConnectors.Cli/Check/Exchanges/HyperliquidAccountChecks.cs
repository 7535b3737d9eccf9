using System.Globalization;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>What a key may do on Hyperliquid, how its account is margined, and how many actions that has left.</summary>
/// <param name="ask">Makes an info request of a type, about an address.</param>
/// <param name="settings">The key and the account.</param>
/// <param name="isSandbox">Whether the key is a throwaway one.</param>
internal sealed class HyperliquidAccountChecks(Func<string, string?, CancellationToken, Task<JsonElement>> ask, Hyperliquid.VenueSettings settings, bool isSandbox)
{
    private const int FewActions = 1000;

    private static readonly TimeSpan SoonExpiring = TimeSpan.FromDays(7);

    public async Task<Finding> CheckKeyAsync(CancellationToken token)
    {
        var signer = settings.Key.EthereumAddress;
        var role = await ask("userRole", signer, token);
        switch (role.Word("role"))
        {
            case "agent":
                return await CheckApiWalletAsync(signer, Causes.Quote(role.Field("data").Word("user")).ToLowerInvariant(), token);
            case "missing":
                return Finding.Fail(
                    $"The exchange knows the key's address {signer} neither as an account nor as an API wallet.",
                    "Check the key and the network, and deposit first. An API wallet may have expired: approve a new one on the exchange's site.");
            case "user" when settings.Vault is null && settings.User != signer:
                return Finding.Fail($"The key is that of the account {signer}, and cannot trade for {settings.User}.", "Correct HYPERLIQUID_ACCOUNT_ADDRESS, or leave it unset.");
            case "user" when isSandbox:
                return Finding.Pass($"The key is the own key of {signer}, so it can withdraw. That is harmless on a sandbox; on a real account use an API wallet.");
            case "user":
                return Finding.Warn(
                    $"The key is the own key of {signer}, so whoever gets it can withdraw the funds.",
                    "Approve an API wallet on the exchange's site, put its key in HYPERLIQUID_PRIVATE_KEY, and put this address in HYPERLIQUID_ACCOUNT_ADDRESS.");
            case var other:
                return Finding.Fail($"The exchange gives the key's address {signer} the role {UserText.Quote(other)}, which this version does not expect of a key.", Advice.Report);
        }
    }

    public async Task<Finding> CheckModeAsync(CancellationToken token) => (await ask("userAbstraction", settings.User, token)) switch
    {
        var mode when mode.Text() is "default" or "disabled" or "dexAbstraction" =>
            Finding.Pass($"The account is in the mode {mode.Text()}: spot and perpetuals have separate balances."),
        var mode when mode.Text() is "unifiedAccount" or "portfolioMargin" =>
            Finding.Pass($"The account is in the mode {mode.Text()}: spot and perpetuals share one balance, and the exchange allows 50,000 actions a day."),
        var mode => Finding.Fail($"The account is in the mode {Causes.Quote(mode.GetRawText())}, which this version does not know, so its balances may be read wrongly.", Advice.Report),
    };

    public async Task<Finding> CheckAllowanceAsync(CancellationToken token)
    {
        var limit = await ask("userRateLimit", settings.User, token);
        var cap = limit.Figure("nRequestsCap");
        var surplus = limit.Field("nRequestsSurplus").ValueKind == JsonValueKind.Number ? limit.Figure("nRequestsSurplus") : 0;
        var left = Math.Max(0, cap - limit.Figure("nRequestsUsed") + surplus);
        var fact = $"The account has {Figures.Number(left)} of its {Figures.Number(cap)} actions left. Each USDC that it trades earns one more, and time earns none.";
        const string WhatToDo = "With none left the exchange takes one order in 10 seconds: quote less often, or trade more volume first.";
        return left switch
        {
            0 => Finding.Fail(fact, WhatToDo),
            < FewActions => Finding.Warn(fact, WhatToDo),
            _ => Finding.Pass(fact),
        };
    }

    private async Task<Finding> CheckApiWalletAsync(string signer, string owner, CancellationToken token)
    {
        if (settings.Vault is null && settings.User != owner)
        {
            return Finding.Fail($"The key is an API wallet of {owner}, but the account to trade is given as {settings.User}.", $"Set HYPERLIQUID_ACCOUNT_ADDRESS to {owner}.");
        }

        // Only named API wallets are listed with their expiry.
        var fact = $"The key is an API wallet of {owner}: it can trade, and cannot withdraw.";
        var row = (await ask("extraAgents", owner, token)).Rows().FirstOrDefault(agent => string.Equals(agent.Field("address").Text(), signer, StringComparison.OrdinalIgnoreCase));
        if (row.Field("validUntil").ValueKind != JsonValueKind.Number)
        {
            return Finding.Pass(fact);
        }

        var expiry = row.UnixTime("validUntil");
        fact += string.Create(CultureInfo.InvariantCulture, $" It is valid until {expiry:yyyy-MM-dd HH:mm} UTC.");
        return Finding.Grade(DateTimeOffset.UtcNow - expiry, -SoonExpiring, TimeSpan.Zero, fact, "After that it cannot even cancel: approve a new one on the exchange's site.");
    }
}
