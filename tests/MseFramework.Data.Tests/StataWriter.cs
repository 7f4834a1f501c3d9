using System.Text;

namespace MseFramework.Data.Tests;

/// <summary>A variable of doubles for <see cref="StataWriter"/>, with labels such as "1=Yes|2=No".</summary>
internal sealed record Written(string Name, IEnumerable<double> Values, string Labels = "", string Label = "", string Format = "%9.0g");

/// <summary>Writes the plainest .dta, of format 114, for the tests that need labels of their own.</summary>
internal static class StataWriter
{
    public static byte[] Of(params Written[] variables)
    {
        using var stream = new MemoryStream();
        using var file = new BinaryWriter(stream);
        var columns = variables.Select(variable => variable.Values.ToArray()).ToList();
        file.Write([114, 2, 1, 0]);
        file.Write((short)variables.Length);
        file.Write(columns[0].Length);
        file.Write(new byte[99]);
        file.Write([.. variables.Select(_ => (byte)255)]);
        Texts(variables.Select(variable => variable.Name), 33);
        file.Write(new byte[2 * variables.Length + 2]);
        Texts(variables.Select(variable => variable.Format), 49);
        Texts(variables.Select(variable => variable.Labels == "" ? "" : variable.Name), 33);
        Texts(variables.Select(variable => variable.Label), 81);
        file.Write(new byte[5]);
        for (var row = 0; row < columns[0].Length; row++)
            columns.ForEach(column => file.Write(column[row]));
        foreach (var variable in variables.Where(variable => variable.Labels != ""))
        {
            var labels = variable.Labels.Split('|').Select(label => label.Split('=')).ToList();
            file.Write(8 + 48 * labels.Count);
            Texts([variable.Name], 36);
            int[] table = [labels.Count, 40 * labels.Count, .. labels.Select((_, i) => 40 * i), .. labels.Select(label => int.Parse(label[0], null))];
            Array.ForEach(table, file.Write);
            Texts(labels.Select(label => label[1]), 40);
        }
        return stream.ToArray();

        void Texts(IEnumerable<string> texts, int length) =>
            file.Write([.. texts.SelectMany(text => Encoding.Latin1.GetBytes(text.PadRight(length, '\0')))]);
    }
}
