using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace MseFramework.Parts;

/// <summary>Turns a part into one line of JSON, and back into a value that no output can tell from the first.</summary>
/// <remarks>Records go as they are. Only the types that hide something have a plain stand-in here.</remarks>
internal static class PartJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IncludeFields = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { DropWarnings } },
        Converters =
        {
            Via<double[], byte[]>(BytesOf, NumbersOf),
            Via<ImmutableArray<double>, double[]>(numbers => [.. numbers], numbers => [.. numbers]),
            Via<ListSet, ulong>(lists => lists.Mask, mask => new(mask)),
            Via<Term, ImmutableArray<Effect>>(term => term.Effects, effects => new(effects)),
            Via<Model, PlainModel>(PlainModel.Of, plain => plain.ToModel()),
            Via<Headcount, (double Value, string? Noun)>(
                count => (count.Value, count.Noun), plain => new(plain.Value, plain.Noun)),
            Via<NoticeText, IEnumerable<NoticeText.Part>>(text => text.Parts, NoticeText.Of),
            Via<Notice, PlainNotice>(PlainNotice.Of, plain => plain.ToNotice()),
            Via<JsonObject, PlainNode>(members => PlainNode.Of(members)!, plain => (JsonObject)plain.ToNode()),
            Via<Outcome, (Estimate? Some, NoEstimate? None)>(
                outcome => (outcome as Estimate, outcome as NoEstimate), plain => plain.Some ?? (Outcome)plain.None!),
        },
    };

    public static byte[] Write<T>(T part) => JsonSerializer.SerializeToUtf8Bytes(part, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    private static byte[] BytesOf(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    private static double[] NumbersOf(byte[] bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();

    // They are the notices again, and setting them would rebuild those.
    private static void DropWarnings(JsonTypeInfo type)
    {
        if (type.Kind == JsonTypeInfoKind.Object && type.Type.IsAssignableTo(typeof(Outcome)))
            type.Properties.Remove(type.Properties.Single(property => property.Name == nameof(Outcome.Warnings)));
    }

    private static StandIn<T, TPlain> Via<T, TPlain>(Func<T, TPlain> toPlain, Func<TPlain, T> fromPlain) =>
        new(toPlain, fromPlain);

    private sealed class StandIn<T, TPlain>(Func<T, TPlain> toPlain, Func<TPlain, T> fromPlain) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            fromPlain(JsonSerializer.Deserialize<TPlain>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, toPlain(value), options);
    }

    /// <summary><see cref="Model.Only"/> is known by reference, and has neither terms nor a name here.</summary>
    private sealed record PlainModel(Term[]? Terms, string? Name)
    {
        public static PlainModel Of(Model model) => new(model == Model.Only ? null : [.. model.Terms], model.Name);

        public Model ToModel() => Name is not null ? Model.Named(Name) : Terms is null ? Model.Only : Model.Of(Terms);
    }

    /// <summary>A notice that was given its long form is not equal to one that derives it.</summary>
    private sealed record PlainNotice(
        string Code, NoticeText Summary, NoticeText? Advice, string? Stratum, Weakness Weakness, NoticeText? Text)
    {
        public static PlainNotice Of(Notice notice)
        {
            var derived = new PlainNotice(
                notice.Code, notice.Summary, notice.Advice, notice.Stratum, notice.Weakness, null);
            return derived.ToNotice() == notice ? derived : derived with { Text = notice.Text };
        }

        public Notice ToNotice()
        {
            var notice = new Notice(Code, Summary, Advice) { Stratum = Stratum, Weakness = Weakness };
            return Text is null ? notice : notice with { Text = Text };
        }
    }
}
