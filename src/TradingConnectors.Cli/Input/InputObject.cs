using System.Text.Json;

namespace TradingConnectors.Cli;

/// <summary>An object with a fixed set of keys, which have been checked.</summary>
internal sealed class InputObject
{
    private readonly InputValue _value;
    private readonly string[] _keys;
    private readonly InputValue?[] _members;

    public InputObject(InputValue value, string[] keys)
    {
        _value = value;
        _keys = keys;
        _members = new InputValue?[keys.Length];
        foreach (var member in value.AsMap())
        {
            var index = Array.FindIndex(keys, key => key.Equals(member.Key, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                throw member.RefuseKey($"the key {UserText.Quote(member.Key)} is unknown; {Suggest(member.Key)}");
            }

            _members[index] = _members[index] is null ? member : throw member.RefuseKey($"the key {UserText.Quote(member.Key)} is repeated");
        }
    }

    public InputValue Required(string key) => Defaulted(key) ?? throw _value.Refuse($"the key {UserText.Quote(key)} is missing");

    /// <summary>For a key whose default is a number. Null only if it is absent: a written null is no such number, so reading it fails.</summary>
    public InputValue? Defaulted(string key) => _members[Array.IndexOf(_keys, key)];

    /// <summary>Null if the key is absent or holds null.</summary>
    public InputValue? Optional(string key) => Defaulted(key) is { Kind: not JsonValueKind.Null } member ? member : null;

    private string Suggest(string unknown)
    {
        if (Spelling.FindNearest(unknown, _keys) is { } nearest)
        {
            return $"the nearest is {UserText.Quote(nearest)}";
        }

        return _keys.Length == 0 ? "this object takes none" : $"the keys are {UserText.List(_keys)}";
    }
}
